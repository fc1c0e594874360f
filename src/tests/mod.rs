mod decimal;
mod names;
mod warning;
