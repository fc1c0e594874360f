//! The Generic Data that ties the protocol's structures to the model, where the two differ.
//!
//! The protocol wants a land as plain geometry, where the model has an instance of a figure, and
//! has no place for what is not material. These tags are user-defined (3.3.2.31), so other readers
//! pass over them. Released files depend on every word here.

macro_rules! own_tags {
    ($($(#[$note:meta])* $tag:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum OwnTag { $($(#[$note])* $tag,)* }

        impl OwnTag {
            const ALL: &[Self] = &[$(Self::$tag,)*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$tag => concat!("lepconv:", $name),)* }
            }
        }
    };
}

own_tags! {
    /// On the level map: pairs of an extra level's number and that of the level whose blanked items
    /// it holds. The second is 0 for the level of the pins' padstacks.
    HiddenLevels "hidden_levels",
    /// On a figure: a pointer to the definition that holds its blanked items, then their places among all its items.
    HiddenItems "hidden_items",
    /// On a blanked item. It carries the tags of the item's role, which a reader must not find on the item itself.
    HiddenRole "hidden_role",
    /// On a flow: pointers to the items that are on its net but conduct nothing, and so are no joins.
    NotJoined "not_joined",
    /// On a package: for each pin, a pointer to the member that draws it, or no value.
    PinDrawings "pin_drawings",
    /// On a property that was worked out from the rest of the file: a copy of its values. While the
    /// two agree, the property says nothing new.
    Supplied "supplied",
    /// On a padstack that was made for the pins of packages: a digest of it.
    PinPadstack "pin_padstack",
    /// On the first piece of a figure's instance: the figure's name, x, y, rotation and mirror, and
    /// a digest of the figure and the pieces.
    PlacedFigure "placed_figure",
    /// On the first half of a track that runs in a loop: the loop's line end, and whether it is one circle.
    SplitLoop "split_loop",
    /// On each piece or half after the first.
    Continuation "continuation",
    /// On a part without pins whose definition had to be renamed, since a figure or padstack has its name.
    PackageName "package_name",
    /// On the top instance: a text of checksums of the model's fields, then a checksum of every other
    /// entity. By these an edit is noticed.
    Seal "seal",
}

impl OwnTag {
    #[inline]
    pub fn parse(name: &str) -> Option<Self> {
        if !name.starts_with("lepconv:") {
            return None;
        }
        Self::ALL.iter().copied().find(|tag| tag.name() == name)
    }
}

/// The values of [`OwnTag::SplitLoop`] that stand for line ends.
pub const LINE_ENDS: [crate::geometry::LineEnd; 3] = {
    use crate::geometry::LineEnd::*;
    [Round, Square, Flat]
};
