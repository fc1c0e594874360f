mod grid;
mod oval;
