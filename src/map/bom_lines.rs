//! The BOM and AVL are read in `crate::catalog`.

pub use crate::catalog::read_bom;
