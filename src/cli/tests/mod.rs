mod paths;
mod terminal;
