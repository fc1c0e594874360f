//! What the unit tests of several folders share. None of it is in the product.

pub mod compare;
pub mod iges;
pub mod sample;
pub mod sketch;
