//! What a foreign file's groups say of their members.

use super::{Object, Source};
use crate::iges::{Entity, Kind, Pointer};
use crate::lep::tag::Tag;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Grouped {
    /// It is placed by a group with a `panel_offset`, once for each such group (2.3.9.5).
    InPattern,
    /// It could be placed instead of another part, but is not (hybrid protocol, 5.3.2.1).
    Alternate,
    /// It is a fiducial of one component (5.3.2.13).
    OfComponent,
    /// A test point belongs to it (5.3.2.51).
    Probed,
    /// It is a connect point of a definition rather than of an instance.
    OfDefinition,
}

impl Source<'_> {
    #[inline]
    pub fn is(self, entity: Entity<'_>, grouped: Grouped) -> bool {
        !self.grouped.is_empty() && self.grouped.contains(&(entity.pointer, grouped))
    }

    /// The members that a group says something of, and what it says.
    pub(super) fn grouped_by(self, group: Entity<'_>) -> Vec<(Pointer, Grouped)> {
        let (grouped, skipped) = match self.object(group) {
            _ if group.kind == Kind::NETWORK_DEFINITION => {
                return group.connect_points().map(|pin| (pin, Grouped::OfDefinition)).collect();
            }
            _ if group.kind != Kind::ASSOCIATIVITY => return Vec::new(),
            _ if self.says(group).tag(Tag::PanelOffset) => (Grouped::InPattern, 0),
            // The first member is what the others are said to belong to.
            Some(Object::AlternateComponents) => (Grouped::Alternate, 1),
            Some(Object::FiducialsOfComponent) => (Grouped::OfComponent, 1),
            Some(Object::TestPointOf) => (Grouped::Probed, 1),
            _ => return Vec::new(),
        };
        group.members().skip(skipped).map(|member| (member, grouped)).collect()
    }
}
