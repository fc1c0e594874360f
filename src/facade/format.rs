//! The two formats, and how to tell them from each other and from their neighbours.

use std::fmt;

use serde::Serialize;

use crate::error::{Error, ErrorKind, Result};
use crate::warning::Position;

/// A format that boards are read from and written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub enum Format {
    /// IPC-2581 or IEC 61182-2.
    #[serde(rename = "xml")]
    Xml,
    /// IGES, with or without the LEP protocol.
    #[serde(rename = "igs")]
    Iges,
    /// A zip archive for a fabricator: Gerber X2, drill files, a job file and tables. It is only written.
    #[serde(rename = "gerber")]
    Gerber,
    /// STEP (ISO 10303-21, AP214), which is only written.
    #[serde(rename = "step")]
    Step,
}

impl Format {
    /// The format that this one is converted to by default.
    #[must_use]
    pub fn other(self) -> Self {
        match self {
            Self::Xml => Self::Iges,
            Self::Iges | Self::Gerber | Self::Step => Self::Xml,
        }
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Xml => "xml",
            Self::Iges => "igs",
            Self::Step => "step",
            Self::Gerber => "zip",
        }
    }

    /// Tells the format from a file's first [`HEAD_BYTES`], or says what the file is instead.
    pub(super) fn of_head(head: &[u8]) -> Result<Self> {
        let text = narrowed(head);
        let start = text.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == '\0');
        let refuse = |message: String| Err(Error::new(ErrorKind::Format, Position::File, message));
        if text.trim_ascii().is_empty() && head.len() < HEAD_BYTES {
            return refuse("the file is empty".into());
        }
        let other = if is_iges(&text) {
            return Ok(Self::Iges);
        } else if start.starts_with('<') {
            match root_element(start).and_then(|(name, _)| other_xml(name)) {
                Some(name) => name,
                None => return Ok(Self::Xml),
            }
        } else if let Some(name) = other_binary(head).or_else(|| other_text(start)) {
            name.into()
        } else if start.trim_start_matches('?').starts_with("<?xml") || text.trim_ascii().is_empty() {
            // A second byte order mark, or a long blank. The reader can say what is wrong, and where.
            return Ok(Self::Xml);
        } else if start.contains("<IPC-2581") {
            return refuse("the file mentions <IPC-2581> but is not XML: text comes before the first element".into());
        } else if start.contains("1H,,1H;") || start.lines().any(ends_as_first_record) {
            return Ok(Self::Iges);
        } else {
            return refuse("the file is neither IPC-2581 nor IGES".into());
        };
        refuse(format!("the file is {other}, not IPC-2581 or IGES"))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Xml => "IPC-2581",
            Self::Iges => "IGES",
            Self::Step => "STEP",
            Self::Gerber => "Gerber",
        })
    }
}

/// Whether a head that has a format starts just as a board does. A log or a settings file may only resemble one.
pub(super) fn opens_as_board(head: &[u8]) -> bool {
    let text = narrowed(head);
    let is_board = |(name, rest): (&str, &str)| {
        let content = rest.split_once('>').map_or("<", |(_, content)| content.trim_ascii_start());
        (name == "IPC-2581" || name.contains("61182")) && content.starts_with('<')
    };
    is_iges(&text) || text.trim_ascii_start().starts_with('<') && root_element(&text).is_some_and(is_board)
}

/// How much of a file its format is told from.
pub(super) const HEAD_BYTES: usize = 16 << 10;

/// One ASCII character for each code unit, whether those are of one, two or four bytes.
fn narrowed(head: &[u8]) -> String {
    let (mark, width, low) = match head {
        [0xef, 0xbb, 0xbf, ..] => (3, 1, 0),
        [0xff, 0xfe, 0, 0, ..] => (4, 4, 0),
        [0, 0, 0xfe, 0xff, ..] => (4, 4, 3),
        [0xff, 0xfe, ..] => (2, 2, 0),
        [0xfe, 0xff, ..] => (2, 2, 1),
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => (0, 2, 0),
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => (0, 2, 1),
        _ => (0, 1, 0),
    };
    let ascii = |unit: &[u8]| if unit[low].is_ascii() { char::from(unit[low]) } else { '?' };
    head[mark..].chunks_exact(width).map(ascii).collect()
}

/// Whether the first record has a section letter in column 73 and a number after it (IGES 2.2).
fn is_iges(text: &str) -> bool {
    let record = text.lines().find(|line| !line.trim_ascii().is_empty()).unwrap_or_default();
    record.get(72..80).is_some_and(is_first_sequence)
}

/// Whether a line ends as a section's first record does, in whatever column.
fn ends_as_first_record(line: &str) -> bool {
    let line = line.trim_ascii_end();
    line.len().checked_sub(8).is_some_and(|at| is_first_sequence(&line[at..]))
}

fn is_first_sequence(field: &str) -> bool {
    field.strip_prefix(['S', 'G', 'C', 'B']).is_some_and(|number| number.trim_ascii().parse() == Ok(1))
}

/// The name of the first element and what follows that, if the head reaches it with no entity declaration before.
fn root_element(mut text: &str) -> Option<(&str, &str)> {
    loop {
        text = text.split_once('<')?.1;
        if text.starts_with("!--") {
            text = text.split_once("-->")?.1;
        } else if text.starts_with("!ENTITY") {
            return None;
        } else if !text.starts_with(['?', '!']) {
            let (name, rest) = text.split_at(text.find(|c: char| c.is_ascii_whitespace() || c == '>' || c == '/')?);
            return Some((name.rsplit(':').next()?, rest));
        }
    }
}

fn other_xml(root: &str) -> Option<String> {
    Some(match root.to_ascii_lowercase().as_str() {
        name if name.is_empty() || name.contains("2581") || name.contains("61182") => return None,
        "svg" => "an SVG picture".into(),
        "html" => "an HTML page".into(),
        "eagle" => "an EAGLE design".into(),
        "schema" => "an XML schema".into(),
        _ => format!("XML with the root element <{root:.60}>"),
    })
}

fn other_binary(head: &[u8]) -> Option<&'static str> {
    const SIGNATURES: &[(&[u8], &str)] = &[
        (b"%PDF-", "a PDF document"),
        (b"\x89PNG", "a PNG picture"),
        (b"\xff\xd8\xff", "a JPEG picture"),
        (b"\xd0\xcf\x11\xe0", "an OLE document, such as an Altium design"),
        (b"AutoCAD Binary DXF", "a DXF drawing"),
        (b"AC10", "a DWG drawing"),
        (b"\0\x06\0\x02", "a GDSII layout"),
        (b"7z\xbc\xaf", "a 7-Zip archive (unpack it first)"),
        (b"Rar!", "a RAR archive (unpack it first)"),
        (b"\xfd7zXZ", "xz-compressed (unpack it first)"),
        (b"BZh", "bzip2-compressed (unpack it first)"),
        (b"\x04\x22\x4d\x18", "LZ4-compressed (unpack it first)"),
        (b"LZIP", "lzip-compressed (unpack it first)"),
        (b"\x5d\0\0", "LZMA-compressed (unpack it first)"),
        (b"MSCF", "a Windows cabinet (unpack it first)"),
        (b"PK\x07\x08", "one part of a split zip archive (unpack it first)"),
        (b"\x1f\x9d", "compressed with `compress`, as parts of an ODB++ job are"),
    ];
    if head.get(257..262) == Some(b"ustar") {
        let mut names = head.chunks(512).map(|block| String::from_utf8_lossy(&block[..block.len().min(100)]));
        let odb = names.any(|name| is_odb_path(name.trim_end_matches('\0')));
        return Some(if odb { "an ODB++ job" } else { "a tar archive, perhaps of an ODB++ job (unpack it first)" });
    }
    SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature)).map(|&(_, name)| name)
}

/// Whether a path in an archive is one that every ODB++ job has.
pub(super) fn is_odb_path(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    path.ends_with("matrix/matrix") || path.ends_with("/stephdr")
}

fn other_text(text: &str) -> Option<&'static str> {
    const STARTS: &[(&str, &str)] = &[
        ("ISO-10303-21", "a STEP model"),
        ("(kicad_", "a KiCad design"),
        ("(pcb ", "a Specctra design"),
        ("$HEADER", "GenCAD data"),
        (".HEADER", "an IDF model"),
        ("!PADS", "a PADS design"),
        ("solid ", "an STL mesh"),
        ("version https://git-lfs", "a Git LFS pointer (fetch the file itself with `git lfs pull`)"),
        ("{", "JSON"),
    ];
    const LINES: &[(&[&str], &str)] = &[
        (&["%FS", "%MO", "%TF.", "%ADD", "G04 "], "Gerber artwork"),
        (&["M48"], "an Excellon drill file"),
        (&["P  JOB", "P  UNITS"], "an IPC-D-356 netlist"),
        (&["STEP {", "LAYER {", "#Feature symbol names", "#Layer features"], "part of an ODB++ job"),
        (&["$ACADVER", "ENTITIES", "SECTION"], "a DXF drawing"),
    ];
    let has_line = |starts: &[&str]| text.lines().any(|line| starts.iter().any(|start| line.starts_with(start)));
    let by_start = STARTS.iter().find(|(start, _)| text.starts_with(start)).map(|&(_, name)| name);
    by_start.or_else(|| LINES.iter().find(|(starts, _)| has_line(starts)).map(|&(_, name)| name))
}
