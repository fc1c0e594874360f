//! The names of elements and attributes, and the types of values, generated from `schema/`.

use crate::names::{Name, Names};

include!(concat!(env!("OUT_DIR"), "/symbols.rs"));

macro_rules! symbol {
    ($symbol:ident) => {
        impl $symbol {
            pub fn parse(spelling: &str, names: &mut Names) -> Self {
                Self::known(spelling).unwrap_or_else(|| Self::Other(names.intern(spelling)))
            }

            pub fn name(self, names: &Names) -> &str {
                match self {
                    Self::Other(name) => &names[name],
                    known => Self::SPELLINGS[known.code() as usize],
                }
            }

            /// A number below `COUNT`, for those of the vocabulary.
            #[inline]
            pub fn index(self) -> Option<usize> {
                Some(self.code() as usize).filter(|&code| code < Self::COUNT)
            }

            #[inline]
            pub(super) fn from_code(code: u32) -> Self {
                let code = code as usize;
                Self::ALL.get(code).copied().unwrap_or_else(|| Self::Other(Name::from_index(code - Self::COUNT)))
            }
        }
    };
}

symbol!(Tag);
symbol!(Attr);

impl Tag {
    /// The type that the vocabulary gives this element's attribute.
    pub(super) fn type_of(self, attr: Attr) -> Option<Type> {
        self.declared().iter().find(|declaration| declaration.attr == attr).map(|declaration| declaration.of)
    }

    /// The name under which an element of another vendor's default namespace is kept: `{urn:vendor}Pad`. Nothing can
    /// take that for the format's own `Pad`, and it survives in a note as any unknown name does.
    pub(super) fn foreign_name(namespace: &str, local: &str) -> String {
        format!("{{{namespace}}}{local}")
    }

    /// The namespace and local name of a [`Self::foreign_name`].
    pub(super) fn foreign_parts(self, names: &Names) -> Option<(&str, &str)> {
        let Self::Other(name) = self else { return None };
        names[name].strip_prefix('{')?.rsplit_once('}')
    }

    /// The standard's word for what this element's attribute says, however that is spelled.
    pub fn word(self, attr: Attr, spelled: &str) -> Option<&'static str> {
        let words = self.declared().iter().find(|declaration| declaration.attr == attr)?.words;
        Some(words[super::words::meant(spelled, words)?])
    }

    /// The standard primitives (IEC 61182-2, 5.7), all but Contour.
    pub fn is_primitive(self) -> bool {
        use Tag::*;
        matches!(self, Butterfly | Circle | Diamond | Donut | Ellipse | Hexagon | Moire | Octagon | Oval)
            || matches!(self, RectCenter | RectCham | RectCorner | RectRound | Thermal | Triangle)
    }

    /// Whether this names a shape of a dictionary.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::StandardPrimitiveRef | Self::UserPrimitiveRef)
    }

    pub fn is_shape(self) -> bool {
        use Tag::*;
        self.is_primitive()
            || self.is_reference()
            || matches!(self, Contour | Polygon | Line | Arc | Polyline | Outline | Text | UserSpecial)
    }

    /// Whether this describes a line or a fill, or names such a description.
    pub fn is_style(self) -> bool {
        matches!(self, Self::LineDesc | Self::LineDescRef | Self::FillDesc | Self::FillDescRef)
    }

    pub fn is_fiducial(self) -> bool {
        matches!(self, Self::GlobalFiducial | Self::LocalFiducial | Self::BadBoardMark | Self::GoodPanelMark)
    }

    /// Whether this child of a Set lies on its layer, rather than describes the Set.
    pub fn is_feature(self) -> bool {
        self.is_fiducial() || matches!(self, Self::Pad | Self::Features | Self::Hole | Self::Slot | Self::SlotCavity)
    }

    /// Whether this is one of the elements that a path is written with.
    pub fn is_path_step(self) -> bool {
        matches!(self, Self::PolyBegin | Self::PolyStepSegment | Self::PolyStepCurve)
    }
}

impl Attr {
    /// Whether this only serves XML itself: a namespace declaration or a hint for validators.
    pub(super) fn is_plumbing(self, names: &Names) -> bool {
        matches!(self, Self::Other(name) if matches!(names[name].split(':').next(), Some("xmlns" | "xsi")))
    }
}

/// An attribute of one element.
#[derive(Debug)]
pub struct Declaration {
    pub attr: Attr,
    pub of: Type,
    /// The words of every revision, for [`Type::Word`].
    pub words: &'static [&'static str],
}

/// The scalar types of `schema/types.xsd`, and `Word` for any enumeration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Coordinate,
    Size,
    Rotation,
    Scale,
    Angle,
    Number,
    Measure,
    Integer,
    Count,
    Ordinal,
    Byte,
    SpokeCount,
    Flag,
    Text,
    Name,
    ShortName,
    Version,
    SectionKey,
    Date,
    Uri,
    Base64,
    Hex,
    Word,
}

impl Type {
    /// Whether the board's shape depends on the value, so that no stand-in for it is safe.
    pub fn is_geometry(self) -> bool {
        matches!(self, Self::Coordinate | Self::Size | Self::Rotation | Self::Scale | Self::Angle)
    }

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Integer | Self::Count | Self::Ordinal | Self::Byte | Self::SpokeCount)
    }

    pub fn is_number(self) -> bool {
        self.is_geometry() || self.is_whole() || matches!(self, Self::Number | Self::Measure)
    }
}
