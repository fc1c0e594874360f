//! The BOMs and the approved vendor list.

use super::stated;
use crate::facade::{Board, Bom};
use crate::lep::{self, Alternate};
use crate::report;

/// One item of a BOM, as the source states it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BomLine<'a> {
    /// Its OEM design number.
    pub part_number: Option<&'a str>,
    /// Its internal part number.
    pub internal_number: Option<&'a str>,
    /// The characteristic that gives its value, such as `10k`.
    pub value: Option<&'a str>,
    /// Its description.
    pub description: Option<&'a str>,
    /// Its category, such as `ELECTRICAL`.
    pub category: Option<&'a str>,
    /// The stated quantity, which need not be a number, nor the count of designators.
    pub quantity: Option<&'a str>,
    /// The designators that are to be placed. The board may lack some of them.
    pub populated: Vec<&'a str>,
    /// Those that are not.
    pub unpopulated: Vec<&'a str>,
    /// The names and values of all its characteristics.
    pub characteristics: Vec<(&'a str, &'a str)>,
    /// Its entries in the approved vendor list.
    pub sources: Vec<Source<'a>>,
}

/// A maker's part that may be bought for a [`BomLine`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Source<'a> {
    /// Who makes it.
    pub maker: Option<&'a str>,
    /// The maker's number for it.
    pub part_number: Option<&'a str>,
    /// Whether it is the one chosen.
    pub chosen: bool,
    /// Whether it is qualified.
    pub qualified: bool,
}

impl Board {
    /// The BOMs, among which [`choose_bom`](Self::choose_bom) chooses.
    pub fn boms(&self) -> impl Iterator<Item = Bom> {
        let bom = |bom: &lep::Bom| Bom { name: bom.name.clone(), assembly: bom.assembly.clone(), chosen: bom.chosen };
        self.catalog().boms.iter().map(bom)
    }

    /// The items of the BOMs that are chosen: one assembly variant of each board.
    pub fn bom_lines(&self) -> impl Iterator<Item = BomLine<'_>> {
        self.catalog().bom.iter().map(BomLine::of)
    }
}

impl<'a> BomLine<'a> {
    fn of(line: &'a lep::BomLine) -> Self {
        let designators = |placed: bool| {
            line.designators.iter().filter(|designator| designator.1 == placed).map(|(name, _)| name.as_str()).collect()
        };
        let source = |alternate: &'a Alternate| Source {
            maker: stated(&alternate.maker),
            part_number: stated(&alternate.part_number),
            chosen: alternate.chosen,
            qualified: alternate.qualified,
        };
        Self {
            part_number: stated(&line.oem_number),
            internal_number: stated(&line.internal_number),
            value: stated(report::value_of(line)),
            description: stated(&line.description),
            category: stated(&line.category),
            quantity: stated(&line.quantity),
            populated: designators(true),
            unpopulated: designators(false),
            characteristics: line.characteristics.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect(),
            sources: line.alternates.iter().map(source).collect(),
        }
    }
}
