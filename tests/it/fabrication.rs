//! `convert --to gerber`, judged by a reader that shares no code with the crate.

mod archive;
mod artwork;
mod drills;
mod judges;
mod panels;

use std::collections::BTreeMap;
use std::io::Cursor;

use crate::reader::{Artwork, Drills, Gerber};
use crate::support::Scratch;

/// An archive, unpacked.
pub struct Package {
    files: BTreeMap<String, String>,
    /// The command's standard error.
    said: String,
}

#[track_caller]
fn package(source: &str, options: &[&str]) -> Package {
    let scratch = Scratch::new();
    let arguments = [&["convert", "board.xml", "--to", "gerber"], options].concat();
    let said = scratch.write("board.xml", source).run(&arguments).ok().stderr;
    Package { files: unzip(&scratch.bytes("board.zip")), said }
}

fn unzip(bytes: &[u8]) -> BTreeMap<String, String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let read = |index| {
        let file = archive.by_index(index).unwrap();
        (String::from_utf8(file.name_raw().to_vec()).unwrap(), std::io::read_to_string(file).unwrap())
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(read).collect()
}

impl Package {
    fn ending(&self, end: &str) -> Vec<&str> {
        self.files.keys().map(String::as_str).filter(|name| name.ends_with(end)).collect()
    }

    /// The one file whose name has this end.
    #[track_caller]
    fn text(&self, end: &str) -> &str {
        let [name] = self.ending(end)[..] else { panic!("not one *{end} in {:?}", self.files.keys()) };
        &self.files[name]
    }

    #[track_caller]
    fn gerber(&self, label: &str) -> Gerber {
        Gerber::parse(self.text(&format!("-{label}.gbr")))
    }

    #[track_caller]
    fn drills(&self, label: &str) -> Drills {
        Drills::parse(self.text(&format!("-{label}.drl")))
    }

    #[track_caller]
    fn job(&self) -> serde_json::Value {
        serde_json::from_str(self.text(".gbrjob")).unwrap()
    }

    /// The name of the file of a copper layer.
    #[track_caller]
    fn copper(&self, layer: usize) -> &str {
        let function = format!("%TF.FileFunction,Copper,L{layer},");
        self.files.iter().find(|(_, text)| text.contains(&function)).expect("a file for the layer").0
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.said.contains(words), "no {words:?} in: {}", self.said);
        self
    }
}

/// Asserts that a picture, which `row` gives at any height, is `expected` wherever that has no edge within `margin`.
#[track_caller]
fn assert_shows<Row: Fn(f64) -> bool>(expected: &Artwork, margin: f64, row: impl Fn(f64) -> Row) {
    const ROWS: u32 = 61;
    const COLUMNS: u32 = 307;
    let [left, bottom, right, top] =
        if expected.pieces.is_empty() { [-9.0, -9.0, 9.0, 9.0] } else { expected.extent() };
    let spread = |from: f64, to: f64, count: u32| {
        (0..count).map(move |n| from - 0.3 + (to - from + 0.6) * (f64::from(n) + 0.37) / f64::from(count))
    };
    let mut dark = 0;
    for y in spread(bottom, top, ROWS) {
        let (found, wanted) = (row(y), [y - margin, y, y + margin].map(|y| expected.row(y)));
        for x in spread(left, right, COLUMNS) {
            let is_inside = wanted.iter().all(|row| row.iter().any(|&(from, to)| from + margin < x && x < to - margin));
            let is_outside = wanted.iter().flatten().all(|&(from, to)| x < from - margin || to + margin < x);
            if is_inside || is_outside {
                assert_eq!(found(x), is_inside, "{}: the material at ({x}, {y})", expected.name);
            }
            dark += usize::from(is_inside);
        }
    }
    assert!(dark > 0 || expected.pieces.is_empty(), "{}: no material was compared", expected.name);
}
