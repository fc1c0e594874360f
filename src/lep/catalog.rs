//! What LEP has no objects for but users ask about: the stack-up, the BOM and the AVL.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{NetShort, Stackups};
use crate::warning::Warning;

/// Read from the properties that a design carries, so the same from either format. Lengths are in
/// the design's unit. Anything may be missing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catalog {
    pub stackups: Stackups,
    /// The lines of the chosen BOMs, which hold one assembly variant of each board.
    pub bom: Vec<BomLine>,
    /// Every BOM of the file, in its order.
    pub boms: Vec<Bom>,
    /// What was guessed about the BOMs. A tool whose output depends on what is fitted passes these on.
    pub bom_warnings: Vec<Warning>,
    /// The colours that the source gives its layers, by layer name.
    pub colours: BTreeMap<String, [u8; 3]>,
    /// Where nets are joined on purpose.
    pub net_shorts: Vec<NetShort>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bom {
    pub name: String,
    /// What its header calls the assembly.
    pub assembly: String,
    /// False for an assembly variant that gives way to another.
    pub chosen: bool,
    /// Its lines, unless it is chosen: those are in [`Catalog::bom`].
    pub unchosen_lines: Vec<BomLine>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BomLine {
    /// The steps that its BOM is for, where that says.
    pub steps: Arc<[String]>,
    pub oem_number: String,
    pub internal_number: String,
    pub description: String,
    pub category: String,
    /// What the BOM calls the package, or empty. The board may have another name for it.
    pub package: String,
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
