//! The result of a comparison, and how it reads.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use serde::Serialize;

use crate::geometry::{Bounds, Point, Polygon};
use crate::natural::Natural;
use crate::warning::printable;

/// How many places the one-line form of a difference shows.
const PLACES_SHOWN: usize = 3;

/// Whether something came, went or only changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Added,
    Removed,
    Changed,
}

macro_rules! difference_kinds {
    ($($kind:ident $id:literal $sense:ident $noun:literal $verb:literal,)*) => {
        /// The kinds of [`Difference`], in the order in which they are listed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
        #[non_exhaustive]
        pub enum DifferenceKind {
            $(#[doc = concat!("`", $id, "`: ", $noun, " ", $verb, ".")] #[serde(rename = $id)] $kind,)*
        }

        impl DifferenceKind {
            /// The stable name by which scripts know this kind.
            pub fn id(self) -> &'static str {
                match self { $(Self::$kind => $id,)* }
            }

            pub(crate) fn sense(self) -> Sense {
                match self { $(Self::$kind => Sense::$sense,)* }
            }

            /// What goes before the subject and what goes after it.
            fn words(self) -> (&'static str, &'static str) {
                match self { $(Self::$kind => ($noun, $verb),)* }
            }
        }
    };
}

difference_kinds! {
    PartAdded "part-added" Added "part" "added",
    PartRemoved "part-removed" Removed "part" "removed",
    PartRenamed "part-renamed" Changed "part" "renamed",
    PartMoved "part-moved" Changed "part" "moved",
    PartTurned "part-turned" Changed "part" "turned",
    PartFlipped "part-flipped" Changed "part" "flipped",
    PartNumberChanged "part-number-changed" Changed "part" "changed part number",
    PartPackageChanged "part-package-changed" Changed "part" "changed package",
    PartHeightChanged "part-height-changed" Changed "part" "changed height",
    PartPopulationChanged "part-population-changed" Changed "part" "changed",
    PinNetChanged "pin-net-changed" Changed "pin" "changed net",
    NetAdded "net-added" Added "net" "added",
    NetRemoved "net-removed" Removed "net" "removed",
    NetRenamed "net-renamed" Changed "net" "renamed",
    HoleAdded "hole-added" Added "hole" "added",
    HoleRemoved "hole-removed" Removed "hole" "removed",
    HoleMoved "hole-moved" Changed "hole" "moved",
    HoleChanged "hole-changed" Changed "hole" "changed",
    SlotAdded "slot-added" Added "slot" "added",
    SlotRemoved "slot-removed" Removed "slot" "removed",
    SlotMoved "slot-moved" Changed "slot" "moved",
    SlotChanged "slot-changed" Changed "slot" "changed",
    OutlineGrew "outline-grew" Added "outline" "grew",
    OutlineShrank "outline-shrank" Removed "outline" "shrank",
    LayerAdded "layer-added" Added "layer" "added",
    LayerRemoved "layer-removed" Removed "layer" "removed",
    LayerRenamed "layer-renamed" Changed "layer" "renamed",
    LayerChanged "layer-changed" Changed "layer" "changed",
    ArtworkAdded "artwork-added" Added "layer" "gained artwork",
    ArtworkRemoved "artwork-removed" Removed "layer" "lost artwork",
    StackupChanged "stackup-changed" Changed "stack-up" "changed",
    BomLineAdded "bom-line-added" Added "BOM line" "added",
    BomLineRemoved "bom-line-removed" Removed "BOM line" "removed",
    BomLineChanged "bom-line-changed" Changed "BOM line" "changed",
    AvlChanged "avl-changed" Changed "AVL for" "changed",
    StepAdded "step-added" Added "step" "added",
    StepRemoved "step-removed" Removed "step" "removed",
    StepRenamed "step-renamed" Changed "step" "renamed",
    CopyAdded "copy-added" Added "copy of" "added",
    CopyRemoved "copy-removed" Removed "copy of" "removed",
    CopyMoved "copy-moved" Changed "copy of" "moved",
}

/// Everything that differs between two boards. It displays as one line for each difference.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diff {
    /// The tolerance that was asked for.
    pub tolerance_mm: f64,
    /// Sorted by kind, then step, then subject.
    pub differences: Vec<Difference>,
}

/// One thing that differs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// What happened.
    pub kind: DifferenceKind,
    /// What it happened to, such as a designator, by its name in the second board if it is there.
    pub subject: String,
    /// The second board's step that it is in, if either board has several.
    pub step: Option<String>,
    /// What the first board has, in words.
    pub before: Option<String>,
    /// What the second board has, in words.
    pub after: Option<String>,
    /// Where it is. Patches of artwork come largest first.
    pub places: Vec<Place>,
}

/// A point or a patch, in the coordinates of its step.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The point's x, or that of the middle of the box around the patch.
    pub x_mm: f64,
    /// Likewise its y.
    pub y_mm: f64,
    /// The width of that box; zero for a point.
    pub width_mm: f64,
    /// The height of that box; zero for a point.
    pub height_mm: f64,
    /// The patch's area; zero for a point.
    pub area_mm2: f64,
    #[serde(skip)]
    pub(crate) patch: Option<Polygon>,
}

impl Diff {
    pub(super) fn new(tolerance_mm: f64, mut differences: Vec<Difference>) -> Self {
        let position = |d: &Difference| d.places.first().map(|place| (place.x_mm, place.y_mm));
        differences.sort_by(|a, b| {
            let order =
                (a.kind, &a.step).cmp(&(b.kind, &b.step)).then_with(|| Natural(&a.subject).cmp(&Natural(&b.subject)));
            order.then_with(|| position(a).partial_cmp(&position(b)).unwrap_or(Ordering::Equal))
        });
        Self { tolerance_mm, differences }
    }

    /// Whether the boards are the same.
    pub fn is_empty(&self) -> bool {
        self.differences.is_empty()
    }
}

impl Difference {
    pub(super) fn new(kind: DifferenceKind, subject: impl Into<String>) -> Self {
        Self { kind, subject: subject.into(), step: None, before: None, after: None, places: Vec::new() }
    }

    pub(super) fn was(self, before: impl fmt::Display) -> Self {
        Self { before: Some(before.to_string()), ..self }
    }

    pub(super) fn now(self, after: impl fmt::Display) -> Self {
        Self { after: Some(after.to_string()), ..self }
    }

    /// The same with these two values, unless they are equal.
    pub(super) fn between<T: fmt::Display + PartialEq>(self, [before, after]: [Option<T>; 2]) -> Option<Self> {
        let words = |value: Option<T>| value.map(|value| value.to_string());
        (before != after).then(|| Self { before: words(before), after: words(after), ..self })
    }

    pub(super) fn at(mut self, point: Point) -> Self {
        self.places.push(Place::new(Bounds::of([point]), None));
        self
    }

    /// The same over these patches, unless there are none.
    pub(super) fn over(mut self, patches: Vec<Polygon>) -> Option<Self> {
        self.places.extend(patches.into_iter().map(|patch| Place::new(patch.bounds(), Some(patch))));
        self.places.sort_by(|a, b| b.area_mm2.total_cmp(&a.area_mm2));
        (!self.places.is_empty()).then_some(self)
    }

    fn write_values(&self, line: &mut String) -> fmt::Result {
        match (self.before.as_deref(), self.after.as_deref()) {
            (None, None) => Ok(()),
            (Some(only), None) | (None, Some(only)) if self.kind.sense() != Sense::Changed => write!(line, ": {only}"),
            (before, after) => write!(line, ": {} -> {}", before.unwrap_or("(none)"), after.unwrap_or("(none)")),
        }
    }

    fn write_places(&self, line: &mut String) -> fmt::Result {
        use DifferenceKind::{CopyMoved, HoleMoved, PartMoved, SlotMoved};
        if matches!(self.kind, PartMoved | HoleMoved | SlotMoved | CopyMoved) {
            return Ok(());
        }
        if self.places.iter().any(|place| place.patch.is_some()) {
            let area: f64 = self.places.iter().map(|place| place.area_mm2).sum();
            write!(line, ": {} mm²", rounded(area, if area < 0.01 { 1e6 } else { 1e3 }))?;
        }
        for (n, place) in self.places.iter().take(PLACES_SHOWN).enumerate() {
            write!(line, "{}{}", if n == 0 { " at " } else { ", " }, position(Point::new(place.x_mm, place.y_mm)))?;
        }
        match self.places.len().saturating_sub(PLACES_SHOWN) {
            0 => Ok(()),
            more => write!(line, " and {more} more"),
        }
    }
}

impl Place {
    fn new(bounds: Bounds, patch: Option<Polygon>) -> Self {
        let [at, size] = [bounds.centre(), bounds.size()].map(|p| p.map(readable));
        let area_mm2 = patch.as_ref().map_or(0.0, |patch| rounded(patch.area(), 1e6));
        Self { x_mm: at.x, y_mm: at.y, width_mm: size.x, height_mm: size.y, area_mm2, patch }
    }
}

fn rounded(value: f64, steps: f64) -> f64 {
    (value * steps).round() / steps + 0.0
}

/// A length or an angle, with no more digits than are worth reading.
pub(crate) fn readable(length: f64) -> f64 {
    rounded(length, 1e4)
}

pub(super) fn position(point: Point) -> String {
    format!("({}, {})", readable(point.x), readable(point.y))
}

/// The text, unless it is empty.
pub(super) fn stated(text: &str) -> Option<&str> {
    (!text.is_empty()).then_some(text)
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (noun, verb) = self.kind.words();
        let mut line = [noun, &self.subject, verb].into_iter().filter_map(stated).collect::<Vec<_>>().join(" ");
        self.write_values(&mut line)?;
        self.write_places(&mut line)?;
        if let Some(step) = &self.step {
            write!(line, " in step {step}")?;
        }
        // A name from the file must not drive the user's terminal.
        f.write_str(&printable(&line))
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.differences.iter().try_for_each(|difference| writeln!(f, "{difference}"))?;
        match self.differences.len() {
            0 => f.write_str("no differences")?,
            1 => f.write_str("1 difference")?,
            count => write!(f, "{count} differences")?,
        }
        writeln!(f, " (tolerance {} mm)", self.tolerance_mm)
    }
}
