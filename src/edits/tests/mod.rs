mod changes;
mod lost;
mod seal;
