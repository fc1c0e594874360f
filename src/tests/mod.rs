mod names;
mod warning;
