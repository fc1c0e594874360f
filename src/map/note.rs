//! The vocabulary of the `ipc2581:` properties. Released files depend on every word of it.
//!
//! The note of an element is a property named `ipc2581:<Element>`. Its values are pairs of an
//! attribute's name and value, and pointers to the notes of its children. A value of no type is a
//! blank, and an integer is the [`Key`] of the object whose name belongs there.

use crate::geometry::{Path, Placement, Point};
use crate::ipc::{Attr, Tag};
use crate::lep::{Design, FlashForm, PropertySet, Shape, Value};
use crate::names::Name;

pub const PREFIX: &str = "ipc2581:";
/// The version of this scheme.
pub const FORMAT: i32 = 1;

macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $word:ident $spelling:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$each])* $word,)* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$word,)*];

            pub fn spelling(self) -> &'static str {
                match self { $(Self::$word => $spelling,)* }
            }
        }
    };
}

words! {
    /// Properties that are not the note of an element.
    Record {
        /// The version, on the top instance.
        Format "ipc2581:format",
        /// Where an item sat: its polarity run, how many enclosing elements it shared with the item
        /// before it, and the notes of those elements and of itself, outermost first.
        Chain "ipc2581:#chain",
        /// On a padstack instance: pairs of a land's or hole's index and its chain.
        Site "ipc2581:#site",
        /// The number by which notes refer to this object.
        Key "ipc2581:#key",
        /// Made for LEP readers out of something else in the file, so skipped on the way back.
        Derived "ipc2581:#derived",
        /// On a figure whose shapes stood in the element that places it.
        Inline "ipc2581:#inline",
        /// On a pin or padstack instance that the source put on no net.
        Unconnected "ipc2581:#unconnected",
        /// A path that has no LEP slot: x and y for each vertex, after `clockwise` and the centre for an arc.
        Path "ipc2581:#path",
        /// On a padstack: the first and last layer that the source gave each hole, by which an edit is noticed.
        Spans "ipc2581:#spans",
        /// On a figure, package or step: a [`Digest`] of what is derived in it, by which an edit is noticed.
        Digest "ipc2581:#digest",
        /// On each item that was written blanked, and on the top instance of a file that marks them so.
        Blanked "ipc2581:#blanked",
        /// On a pin that no LogicalNet listed, and that has lands to show its net.
        OnPad "ipc2581:#onpad",
        /// On the top instance, if no CadHeader states the unit: the one that was assumed.
        Unit "ipc2581:#unit",
    }
}

words! {
    /// Pairs in a note that are not attributes. No XML name starts with `#`.
    Mark {
        /// The element's text.
        Text "#text",
        /// Numbers an element whose steps or dictionary entries ride on objects of their own.
        Anchor "#anchor",
        /// The anchor, or for a package the step's key, that the element belongs under.
        In "#in",
        /// Where among its children those go that ride elsewhere, if not last.
        Gap "#gap",
        /// The level number of the layer that the element is on, where its object cannot tell.
        Layer "#layer",
        /// The element places the figure that its item instances.
        Instance "#instance",
        /// A [`Digest`] of what was made from the element, by which an edit is noticed.
        Digest "#digest",
        /// The element gave no geometry and is whole in its note.
        Literal "#literal",
        /// The path was closed for LEP.
        Open "#open",
        /// The source states the vertex of this index once more.
        Repeated "#repeated",
        /// The width is not the element's own but its Set's.
        Inherited "#inherited",
        /// An Oval that is higher than wide.
        Upright "#upright",
        /// The name that the object was given because its own was missing or taken.
        Written "#written",
        /// How the exporter meant a component's Xform.
        Convention "#convention",
        /// The component's layer is on the bottom.
        Bottom "#bottom",
        /// Tells equal StepRepeats, or the LogicalNets of one net, apart. For a Layer, its physical layer number.
        Ordinal "#ordinal",
        /// The source had an MD5 trailer.
        Checksum "#checksum",
    }
}

/// Stands for an object in the notes of others, so that its name has one home.
pub type Key = i32;

/// The kinds of object that have keys. A layer's key is its level number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    Layer,
    Step,
    Component,
    Net,
}

impl Referent {
    /// What this attribute of this element names.
    pub fn of(tag: Tag, attr: Attr) -> Option<Self> {
        match (tag, attr) {
            (Tag::Layer | Tag::LayerRef, Attr::Name) => Some(Self::Layer),
            (_, Attr::LayerRef | Attr::SecondaryLayerRef | Attr::LayerRefTopside | Attr::LayerOrGroupRef) => {
                Some(Self::Layer)
            }
            (_, Attr::FromLayer | Attr::ToLayer | Attr::StartCutLayer | Attr::LayerId) => Some(Self::Layer),
            (Tag::StepRef, Attr::Name) | (_, Attr::StepRef) => Some(Self::Step),
            (Tag::RefDes, Attr::Name) | (Tag::Component, Attr::RefDes) | (_, Attr::ComponentRef) => {
                Some(Self::Component)
            }
            (Tag::WireBond | Tag::ComponentPad | Tag::ConnectorMate, Attr::CompRef) => Some(Self::Component),
            (Tag::PhyNet | Tag::NetRef | Tag::LogicalNet, Attr::Name) | (_, Attr::Net) => Some(Self::Net),
            _ => None,
        }
    }
}

/// The values of the set's first property of this name.
pub fn find_record(design: &Design, set: PropertySet, name: Option<Name>) -> Option<&[Value]> {
    let mut properties = design.properties.members(set).iter().map(|&id| design.properties.get(id));
    properties.find(|property| Some(property.name) == name).map(|property| property.values)
}

/// The values of a record on the top instance.
pub fn file_record(design: &Design, record: Record) -> Option<&[Value]> {
    find_record(design, design.file_properties, design.names.find(record.spelling()))
}

/// The version of the scheme that a design's properties follow, if it has them.
pub fn format_version(design: &Design) -> Option<i32> {
    if let &[Value::Integer(version), ..] = file_record(design, Record::Format)? { Some(version) } else { None }
}

/// A checksum that is the same on every platform and in every release: FNV-1a over 64-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(u64);

impl Digest {
    pub const START: Self = Self(0xcbf2_9ce4_8422_2325);

    pub fn of(shape: &Shape) -> Self {
        Self::START.shape(shape)
    }

    /// Of several digests in any order. It is [`Self::START`] for none.
    pub fn of_set(digests: impl Iterator<Item = Self>) -> Self {
        digests.fold(Self::START, |sum, digest| Self(sum.0.wrapping_add(digest.0 ^ digest.0 >> 32)))
    }

    pub fn word(self, word: u64) -> Self {
        Self((self.0 ^ word).wrapping_mul(0x0100_0000_01b3))
    }

    /// Six decimals, so that a file that another program has respelled still agrees.
    fn numbers(self, numbers: impl IntoIterator<Item = f64>) -> Self {
        // The odd offset keeps round numbers away from the boundaries.
        numbers.into_iter().fold(self, |digest, number| digest.word((number * 1e6 + 0.371).floor() as i64 as u64))
    }

    pub fn text(self, text: &str) -> Self {
        text.bytes().fold(self, |digest, byte| digest.word(byte.into())).word(u64::MAX)
    }

    pub fn point(self, p: Point) -> Self {
        self.numbers([p.x, p.y])
    }

    pub fn placement(self, placement: Placement) -> Self {
        self.point(placement.at).numbers([placement.rotation]).word(placement.mirror.into())
    }

    fn path(self, path: &Path) -> Self {
        let digest = path.points.iter().fold(self, |digest, &p| digest.point(p));
        path.bends.iter().fold(digest, |digest, bend| digest.point(bend.centre).word(bend.clockwise.into()))
    }

    /// Leaves out what notes leave blank: a flash's dimensions and a text's string.
    pub fn shape(self, shape: &Shape) -> Self {
        match shape {
            Shape::Point(p) => self.word(1).point(*p),
            Shape::Curve(path, stroke) => self.word(2).path(path).numbers(stroke.map(|stroke| stroke.width)),
            Shape::Area(area) => area.islands.iter().fold(self.word(3).path(&area.outer), Self::path),
            Shape::Flash(flash) => self.word(4).point(flash.at).numbers([flash.rotation]),
            Shape::Text(text) => self.word(5).placement(text.placement).point(text.size),
            Shape::Figure(instance) => self.word(6).placement(instance.placement),
        }
    }

    /// What [`Self::shape`] leaves out of a flash.
    pub fn dimensions(self, shape: &Shape) -> Self {
        let Shape::Flash(flash) = shape else { return self };
        self.numbers(match flash.form {
            FlashForm::Circle { diameter } => [diameter, 0.0],
            FlashForm::Rectangle { width: a, height: b }
            | FlashForm::Donut { outer: a, inner: b }
            | FlashForm::Canoe { length: a, width: b } => [a, b],
        })
    }

    /// As a mark's value.
    pub fn number(self) -> i32 {
        ((self.0 ^ self.0 >> 32) & 0x7fff_ffff) as i32
    }
}
