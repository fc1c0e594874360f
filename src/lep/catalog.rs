//! What LEP has no objects for but users ask about: the stack-up, the BOM and the AVL.

use std::collections::BTreeMap;

use super::Stackups;

/// Read from the properties that a design carries, so the same from either format. Lengths are in
/// the design's unit. Anything may be missing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catalog {
    pub stackups: Stackups,
    pub bom: Vec<BomLine>,
    /// The colours that the source gives its layers, by layer name.
    pub colours: BTreeMap<String, [u8; 3]>,
    /// The groups of nets that are joined on purpose.
    pub net_shorts: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BomLine {
    /// The steps that its BOM is for, where that says.
    pub steps: Vec<String>,
    pub oem_number: String,
    pub internal_number: String,
    pub description: String,
    pub category: String,
    /// As stated, which need not be a number, nor the count of designators.
    pub quantity: String,
    /// Each designator, and whether it is to be placed. The board may lack some of them.
    pub designators: Vec<(String, bool)>,
    /// Names and values.
    pub characteristics: Vec<(String, String)>,
    /// The AVL's entries for `oem_number`.
    pub alternates: Vec<Alternate>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alternate {
    pub maker: String,
    pub part_number: String,
    pub chosen: bool,
    pub qualified: bool,
}
