mod arcs;
mod clusters;
mod font;
mod overlay;
mod path;
mod placement;
mod region;
mod stroke;
