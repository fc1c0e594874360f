//! What must hold for every fixture.

mod revisions;

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::reader::{Artwork, Board, Element, Parameter};
use crate::support::{LEPCONV, Run, Scratch, fixture, fixtures};
use crate::trips::{bare, convert, differences, source, to_lep, to_xml};

/// Tries every XML fixture under a folder, and names all that fail.
fn for_each_fixture(folder: &str, test: impl Fn(&str)) {
    let mut files = [fixtures("xml"), fixtures("cvg")].concat();
    files.retain(|file| file.starts_with(fixture(folder)));
    assert!(!files.is_empty());
    files.retain(|file| {
        eprintln!("{}", file.display());
        // The IEC form's root is no legal XML name and is never written; a test in `dialects` covers that.
        let xml = fs::read_to_string(file).unwrap().replace("61182-2-X", "IPC-2581");
        catch_unwind(AssertUnwindSafe(|| test(&xml))).is_err()
    });
    assert!(files.is_empty(), "{files:#?}");
}

fn for_each_board(test: impl Fn(&str)) {
    for_each_fixture("boards", &test);
    for_each_fixture("demo.xml", &test);
}

/// Asserts that the XML comes back, in lepconv's own judgement and in ours.
#[track_caller]
pub fn assert_round_trip(xml: &str) {
    let back = to_xml(&to_lep(xml).file, &[]);
    let changes = Element::parse(xml).changes(&Element::parse(&back));
    assert!(changes.is_empty(), "{changes:#?}");
    Scratch::new().write("board.xml", xml).run(&["roundtrip", "board.xml"]).ok();
}

/// Asserts the same artwork, holes, pins and nets. Names may differ, since a revision may forbid some.
#[track_caller]
pub fn assert_same_board(found: &Board, expected: &Board) {
    let layers =
        |board: &Board| board.levels().into_iter().map(|level| level.name).filter(|name| !name.starts_with('('));
    assert!(layers(found).count() >= layers(expected).count());
    for (new, old) in layers(found).zip(layers(expected)) {
        found.layer(&new).same_as(&expected.layer(&old));
    }
    assert_eq!(found.holes(), expected.holes());
    assert_eq!(found.tagged("slot").len(), expected.tagged("slot").len());
    assert_eq!(pins_by_net(found), pins_by_net(expected));
    found.profile().same_as(&expected.profile());
}

/// Where the pins of each net are, in micrometres.
fn pins_by_net(board: &Board) -> Vec<Vec<[i64; 2]>> {
    let parts = board.parts();
    let pins =
        parts.iter().flat_map(|part| part.pins.iter().map(|pin| (format!(" {}.{} ", part.name, pin.number), pin.at)));
    let places = |members: String| {
        let on_net = pins.clone().filter(|(name, _)| format!(" {members} ").contains(name));
        let mut places: Vec<_> =
            on_net.map(|(_, (x, y))| [x, y].map(|mm| (mm * 1000.0 + 0.01).round() as i64)).collect();
        places.sort_unstable();
        places
    };
    let mut nets: Vec<_> = board.nets().into_values().map(places).filter(|places| !places.is_empty()).collect();
    nets.sort();
    nets
}

/// Shapes, then boards, as two tests that can run side by side.
macro_rules! for_shapes_and_boards {
    ($($name:ident: $test:expr,)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn shapes() {
                for_each_fixture("shapes", $test);
            }

            #[test]
            fn boards() {
                for_each_board($test);
            }
        }
    )*};
}

for_shapes_and_boards! {
    round_trip: assert_round_trip,
    revision_c: |xml| survives_revision(xml, "C"),
    revision_b: |xml| survives_revision(xml, "B"),
    revision_iec: |xml| survives_revision(xml, "iec"),
    standard_entities_alone: survives_without_our_properties,
    iges_is_no_different: is_no_different_from_its_iges,
}

fn survives_revision(xml: &str, revision: &str) {
    let board = to_lep(xml);
    assert_same_board(&to_lep(&to_xml(&board.file, &["--revision", revision])), &board);
}

fn survives_without_our_properties(xml: &str) {
    let board = to_lep(xml);
    assert_same_board(&to_lep(&to_xml(&bare(&board.file), &[])), &board);
}

fn is_no_different_from_its_iges(xml: &str) {
    let (iges, _) = convert(xml, "board.igs", &[]);
    assert_eq!(differences(xml, &iges), [""; 0]);
}

#[test]
fn the_round_trip_holds_from_iges_too() {
    let (demo, _) = convert(include_str!("../../fixtures/demo.xml"), "board.igs", &[]);
    Scratch::new().write("board.igs", demo).run(&["roundtrip", "board.igs"]).ok();
    for folder in ["shapes", "boards"] {
        for_each_fixture(folder, |xml| {
            let (iges, _) = convert(xml, "board.igs", &[]);
            Scratch::new().write("board.igs", iges).run(&["roundtrip", "board.igs"]).ok();
        });
    }
}

#[test]
fn on_a_negative_layer_every_shape_clears_what_it_would_draw() {
    let profile = Artwork::polygon([(-50.0, -50.0), (50.0, -50.0), (50.0, 50.0), (-50.0, 50.0)]);
    for_each_fixture("shapes", |xml| {
        let positive = to_lep(xml);
        let negative = to_lep(&xml.replace(r#"polarity="POSITIVE""#, r#"polarity="NEGATIVE""#));
        for layer in Element::parse(xml).values("Layer", "name") {
            negative.layer(layer).complements(&positive.layer(layer), &profile);
        }
    });
}

#[test]
fn other_spellings_of_iges_read_the_same() {
    let file = to_lep(&source("boards/divider.xml")).file;
    let expected = to_xml(&file, &[]);
    let mut respelled = file.clone();
    for parameter in respelled.entities.values_mut().flat_map(|entity| &mut entity.parameters) {
        if let Parameter::Number(digits) = parameter
            && digits.contains('.')
        {
            *digits = format!("{:E}", digits.parse::<f64>().unwrap()).replace('E', "D");
        }
    }
    let mut bad_global = file.clone();
    bad_global.global.parameters[7] = Parameter::text("many");
    let plain = file.write([',', ';']);
    for (what, text) in [
        ("D exponents", respelled.write([',', ';'])),
        ("other delimiters", file.write(['/', '#'])),
        ("defaulted delimiters", plain.replacen("1H,,1H;,", "   ,   ,", 1)),
        ("comments", plain.replace(";         ", "; a remark")),
        ("a bad Global field", bad_global.write([',', ';'])),
        ("CRLF", plain.replace('\n', "\r\n")),
    ] {
        assert_ne!(text, plain, "{what}");
        assert_eq!(convert(&text, "board.xml", &[]).0, expected, "{what}");
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let outputs = ["1", "2", "7", "7"].map(|threads| {
        let scratch = Scratch::new();
        scratch.write("demo.xml", source("demo.xml"));
        for (input, output) in [("demo.xml", "demo.igs"), ("demo.igs", "back.xml")] {
            let mut command = scratch.command(LEPCONV);
            command.env("RAYON_NUM_THREADS", threads).args(["convert", input, "-o", output, "--jobs", threads]);
            Run::from(command.output().unwrap()).ok();
        }
        [scratch.bytes("demo.igs"), scratch.bytes("back.xml")]
    });
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn the_order_of_layer_features_is_no_change_from_iges() {
    let demo = source("demo.xml");
    let (first, end) = (demo.find("<LayerFeature").unwrap(), "</LayerFeature>");
    let (second, last) = (demo.find(end).unwrap() + end.len(), demo.rfind(end).unwrap() + end.len());
    let rotated = [&demo[..first], &demo[second..last], &demo[first..second], &demo[last..]].concat();
    Scratch::new().write("board.igs", convert(&rotated, "board.igs", &[]).0).run(&["roundtrip", "board.igs"]).ok();
}
