//! Every field of the model is changed in turn, in the file, and must change the XML or be warned of.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::changes::change;
use crate::edits::facts::each_fact;
use crate::edits::field::{Aspect, Field, Object};
use crate::edits::keys::Mode;
use crate::edits::{Edits, Seal, warn_of_lost};
use crate::lep::Design;
use crate::lep::encode::{Cover, Sealing, encode};
use crate::warning::{Warning, Warnings};
use crate::{Board, Format, WriteOptions, ipc, map};

/// Between them, these have every kind of object.
const BOARDS: [&str; 11] = [
    "boards/plane-on-a-net.xml",
    "board/kicad9-bottom.xml",
    "boards/divider.xml",
    "boards/allegro17.xml",
    "boards/altium.xml",
    "boards/zuken.xml",
    "boards/dangling-references.xml",
    "boards/negative-layers.xml",
    "boards/nested-panels.xml",
    "shapes/user-special.xml",
    "shapes/line-properties.xml",
];
/// How many objects of each kind are changed on each board.
const OBJECTS: usize = 2;

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")
}

fn design_of(path: &Path) -> Design {
    let unheard = &mut Warnings::default();
    map::to_lep(&ipc::read(&std::fs::read(path).unwrap(), unheard).unwrap(), unheard).unwrap()
}

/// The file that an editor would leave, with the original's seal.
fn saved(design: &Design, seal: &Seal) -> Vec<u8> {
    let mut bytes = Vec::new();
    let seal = Some(Sealing { fields: &|| seal.to_text(), is_intact: false });
    encode(design, &Cover { seal, ..Cover::default() }, &mut bytes, &mut Warnings::default()).unwrap();
    bytes
}

fn converted(file: &[u8]) -> (Vec<u8>, Vec<Warning>) {
    let mut xml = Vec::new();
    let warnings = Board::from_bytes(file).unwrap().write(&mut xml, &WriteOptions::new(Format::Xml)).unwrap();
    (xml, warnings)
}

#[test]
fn a_change_to_any_field_changes_the_xml_or_is_warned_of() {
    let (mut stated, mut tried, mut silent) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for name in BOARDS {
        let design = design_of(&fixtures().join(name));
        each_fact(&design, Mode::Seal, |fact| stated.extend([fact.field]));
        let seal = Seal::of(&design);
        let file = saved(&design, &seal);
        let original = converted(&file);
        let is_silent = |(field, n): (Field, usize)| {
            let mut edited = design.clone();
            change(&mut edited, field, n)?;
            // Some values have no place in a file, such as the net of a figure's shape.
            let edited = Some(saved(&edited, &seal)).filter(|edited| *edited != file)?;
            Some((field, n, converted(&edited) == original))
        };
        let changes: Vec<_> = Field::all().flat_map(|field| (0..OBJECTS).map(move |n| (field, n))).collect();
        for (field, n, is_silent) in changes.into_par_iter().filter_map(is_silent).collect::<Vec<_>>() {
            tried.insert(field);
            if is_silent {
                silent.push(format!("{name}: {field:?} of number {n}"));
            }
        }
    }
    assert!(silent.is_empty(), "{silent:#?}");

    // There is one file, a part has its package's pins, and only a step's own shapes are on nets.
    let fixed = [Object::File, Object::Pin].map(|kind| Field(kind, Aspect::Existence));
    let netless = [Object::FigureItem, Object::Land, Object::PackageItem].map(|kind| Field(kind, Aspect::Net));
    tried.extend(fixed.into_iter().chain(netless));
    assert_eq!(Vec::from_iter(stated.difference(&tried)), [&fixed[0]; 0], "these fields need a change");
    assert!(Object::ALL.iter().all(|&kind| stated.contains(&Field(kind, Aspect::Existence))), "{stated:?}");
}

/// What the warnings of a conversion say after an edit.
fn subjects(name: &str, edit: impl Fn(&mut Design)) -> Vec<String> {
    let mut design = design_of(&fixtures().join(name));
    let seal = Seal::of(&design);
    edit(&mut design);
    converted(&saved(&design, &seal)).1.into_iter().flat_map(|warning| warning.subjects).collect()
}

#[test]
fn a_hole_on_the_level_of_another_span_must_keep_its_own_or_be_warned_of() {
    let found = subjects("boards/blind-vias.xml", |design| {
        let mut holes: Vec<_> = design.padstacks.iter_mut().flat_map(|padstack| &mut padstack.holes).collect();
        holes[0].level = holes.iter().find(|hole| hole.span != holes[0].span).unwrap().level;
    });
    assert_eq!(found, ["the layers of a hole, after an edit elsewhere"]);
}

#[test]
fn a_pin_that_is_referred_to_by_name_cannot_be_renamed_in_silence() {
    let found = subjects("boards/zuken.xml", |design| {
        for pin in design.packages.iter_mut().flat_map(|package| &mut package.pins) {
            pin.name = design.names.intern(&format!("{}x", &design.names[pin.name]));
        }
    });
    assert!(!found.is_empty());
}

#[test]
fn a_board_that_was_not_edited_has_lost_nothing_in_any_field() {
    let folders =
        std::fs::read_dir(fixtures()).unwrap().filter_map(|entry| std::fs::read_dir(entry.unwrap().path()).ok());
    let mut paths: Vec<_> = folders.flatten().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "xml"));
    assert!(paths.len() > 50);
    let everything = Edits { seal: Seal::default(), touched: Field::all().collect() };
    let mut losses = Vec::new();
    for path in paths {
        let mut warnings = Warnings::default();
        warn_of_lost(&design_of(&path), &everything, &mut warnings);
        losses.extend(warnings.as_slice().iter().map(|warning| format!("{}: {warning}", path.display())));
    }
    assert!(losses.is_empty(), "{losses:#?}");
}
