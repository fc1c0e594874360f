mod relay;
mod staged;
