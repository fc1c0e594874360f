//! What was lost, guessed or repaired on the way, merged by kind.

use std::fmt;

use serde::Serialize;

/// A place in an input file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Position {
    /// A line, counted from 1.
    Line(u32),
    /// The IGES entity with this directory number.
    Entity(u32),
    /// The file as a whole.
    #[default]
    File,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Entity(number) => write!(f, "entity D{number}"),
            Self::File => f.write_str("the whole file"),
        }
    }
}

macro_rules! warning_kinds {
    ($($kind:ident $id:literal $meaning:literal,)*) => {
        /// The kinds of [`Warning`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
        #[non_exhaustive]
        pub enum WarningKind {
            $(#[doc = $meaning] #[serde(rename = $id)] $kind,)*
        }

        impl WarningKind {
            /// The stable name by which scripts know this kind.
            pub fn id(self) -> &'static str {
                match self { $(Self::$kind => $id,)* }
            }

            /// What a warning of this kind means, in a few words.
            pub fn meaning(self) -> &'static str {
                match self { $(Self::$kind => $meaning,)* }
            }
        }
    };
}

warning_kinds! {
    Encoding "encoding" "the text is not in the encoding that it declares",
    Checksum "checksum" "the MD5 trailer does not match the file",
    Syntax "syntax" "the file departs from its format's syntax and was read all the same",
    UnknownItem "unknown-item" "not in any known revision; kept, but not interpreted",
    InvalidValue "invalid-value" "a value cannot be understood",
    MissingValue "missing-value" "a value is missing and a default stands in",
    DanglingReference "dangling-reference" "a reference names something that the file does not hold",
    DuplicateName "duplicate-name" "a name is used twice",
    DegenerateShape "degenerate-shape" "a shape is open, empty or has impossible dimensions",
    PinOffPad "pin-off-pad" "no placement convention puts these parts' pins on their pads",
    PinNotInPackage "pin-not-in-package" "a pin that its package lacks was added to the part",
    NetConflict "net-conflict" "one pin or piece of copper is given more than one net",
    BadEntity "bad-entity" "an entity is malformed and was skipped",
    Unrepresentable "unrepresentable" "has no counterpart in the output and was left out",
    Approximated "approximated" "has no exact counterpart and was approximated",
    ExternalReference "external-reference" "a referenced file or definition could not be loaded",
    Edited "edited" "changed in the IGES file, so its original XML spelling no longer applies",
    Renamed "renamed" "renamed to suit the output format",
    Supplied "supplied" "required by the output format, so a value was supplied",
    LeftOut "left-out" "not allowed in the chosen revision and left out",
    Contradiction "contradiction" "the file contradicts itself, and one reading was chosen",
    CopperShort "copper-short" "copper joins two nets",
    CopperNoRing "copper-no-ring" "a plated hole or slot leaves no ring of its land",
    CopperMissing "copper-missing" "the file does not hold all the board's copper",
    BoardNoOutline "board-no-outline" "the board has no outline",
    BoardFarArtwork "board-far-artwork" "artwork lies far outside the board",
    BoardTextFont "board-text-font" "text has no font in the file, so its shape is a guess",
    Unchecked "unchecked" "the search for faults went past a limit, so some may be missed",
    AssemblyVariant "assembly-variant" "the file has several BOMs for one board, and only one can count",
    CopperNoLand "copper-no-land" "an unplated hole or slot removes the whole land of a net",
    BoardOverlap "board-overlap" "a board on a panel lies under another, or under the panel's copper",
}

/// A file's text, fit for one line of a message.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// How many distinct subjects a warning keeps.
const SUBJECTS_KEPT: usize = 50;
/// How many of them its one-line form shows.
const SUBJECTS_SHOWN: usize = 4;

/// Every occurrence of one kind of trouble.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// What went wrong.
    pub kind: WarningKind,
    /// How often.
    pub count: u64,
    /// The earliest place.
    pub position: Position,
    /// What it happened to: the first fifty distinct subjects.
    pub subjects: Vec<String>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind.id(), self.kind.meaning())?;
        for (n, subject) in self.subjects.iter().take(SUBJECTS_SHOWN).enumerate() {
            f.write_str(if n == 0 { ": " } else { "; " })?;
            // A name from the file must not drive the user's terminal.
            f.write_str(&printable(subject))?;
        }
        if self.subjects.len() > SUBJECTS_SHOWN {
            f.write_str("; ...")?;
        }
        match (self.count, self.position) {
            (1, Position::File) => Ok(()),
            (1, position) => write!(f, " (at {position})"),
            (count, Position::File) => write!(f, " ({count} times)"),
            (count, position) => write!(f, " ({count} times, first at {position})"),
        }
    }
}

/// Collects warnings, one for each kind.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Vec<Warning>);

impl Warnings {
    /// Records one occurrence. `subject` says what it happened to, such as `package "SO8"`.
    pub fn add(&mut self, kind: WarningKind, position: Position, subject: impl fmt::Display) {
        self.add_many(kind, position, 1, subject);
    }

    pub fn add_many(&mut self, kind: WarningKind, position: Position, count: u64, subject: impl fmt::Display) {
        let index = self.0.binary_search_by_key(&kind, |w| w.kind).unwrap_or_else(|index| {
            self.0.insert(index, Warning { kind, count: 0, position, subjects: Vec::new() });
            index
        });
        let warning = &mut self.0[index];
        warning.count += count;
        warning.position = warning.position.min(position);
        if warning.subjects.len() < SUBJECTS_KEPT {
            let subject = subject.to_string();
            if !subject.is_empty() && !warning.subjects.contains(&subject) {
                warning.subjects.push(subject);
            }
        }
    }

    pub fn merge(&mut self, other: &[Warning]) {
        for warning in other {
            self.add_many(warning.kind, warning.position, warning.count, "");
            for subject in &warning.subjects {
                self.add_many(warning.kind, warning.position, 0, subject);
            }
        }
    }

    pub fn as_slice(&self) -> &[Warning] {
        &self.0
    }

    pub fn into_vec(self) -> Vec<Warning> {
        self.0
    }
}
