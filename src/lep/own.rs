//! The levels that stand for no layer of the source.

use super::{Design, Function, LevelId};

/// A level for what is not a layer's artwork.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Own {
    Outline,
    PanelOutline,
    Holes,
    WireBonds,
    PackageOutline,
    PackageLands,
    PackageSilkscreen,
    PackageDrawing,
}

impl Own {
    const ALL: [Self; 8] = {
        use Own::*;
        [Outline, PanelOutline, Holes, WireBonds, PackageOutline, PackageLands, PackageSilkscreen, PackageDrawing]
    };

    pub fn name_and_function(self) -> (&'static str, Function) {
        match self {
            Self::Outline => ("(outline)", Function::SubstrateOutline),
            Self::PanelOutline => ("(panel outline)", Function::PanelOutline),
            Self::Holes => ("(holes)", Function::DrilledHoles),
            Self::WireBonds => ("(wire bonds)", Function::WireBond),
            Self::PackageOutline => ("(package outline)", Function::ComponentOutline),
            Self::PackageLands => ("(package lands)", Function::PinPlacement),
            Self::PackageSilkscreen => ("(package silkscreen)", Function::Annotation),
            Self::PackageDrawing => ("(package drawing)", Function::Annotation),
        }
    }
}

impl Design {
    /// What the level is for, if it is no layer. A source's layer may have its name in parentheses too.
    pub fn own(&self, level: LevelId) -> Option<Own> {
        let name = &self.names[self.levels[level].name];
        Own::ALL.into_iter().find(|own| own.name_and_function().0 == name)
    }

    /// The levels that stand for layers of the source.
    pub fn source_levels(&self) -> impl Iterator<Item = LevelId> + '_ {
        self.levels.ids().filter(|&id| self.own(id).is_none())
    }
}
