//! How STEP and the stack are asked for.

use lepconv::{Board, ErrorKind, Format, Profile, WriteOptions};

use super::step::File;
use crate::support::{Scratch, fixture};

#[test]
fn the_flag_the_extension_and_the_library_write_the_same_step() {
    let scratch = Scratch::new();
    scratch.write("demo.xml", std::fs::read(fixture("demo.xml")).unwrap());
    scratch.run(&["convert", "demo.xml", "--to", "step"]).ok();
    scratch.run(&["convert", "demo.xml", "-o", "b.STP"]).ok();
    let text = scratch.text("demo.step");
    assert!(text == scratch.text("b.STP") && text.contains("'2024-01-02T03:04:05Z'"));

    let mut bytes = Vec::new();
    Board::open(fixture("demo.xml")).unwrap().write(&mut bytes, &WriteOptions::new(Format::Step)).unwrap();
    let written = String::from_utf8(bytes).unwrap();
    assert!(written.split_once("DATA;").unwrap().1 == text.split_once("DATA;").unwrap().1);
    // One solid for the board, and one for each of nine packages however many parts use it.
    assert_eq!(File::new(&text).all("MANIFOLD_SOLID_BREP").count(), 10);
}

#[test]
fn a_single_sided_board_has_its_copper_on_its_own_side() {
    use crate::inline::{LAYERS, board, on, pad};
    for (side, z) in [("TOP", [1.565, 1.6]), ("BOTTOM", [0.0, 0.035])] {
        let layer = format!(r#"<Layer name="CU" layerFunction="SIGNAL" side="{side}" polarity="POSITIVE"/>"#);
        let scratch = Scratch::new();
        scratch.write("a.xml", board(&on("CU", &[pad((5.0, 5.0), "A", "")])).replace(LAYERS, &layer));
        scratch.run(&["convert", "a.xml", "-o", "a.step", "--profile", "stack", "--nets", "A"]).ok();
        let bounds = File::new(&scratch.text("a.step")).solids()[0].bounds;
        assert_eq!([bounds[2], bounds[5]], z);
    }
}

#[test]
fn a_folder_is_converted_again_without_tripping_on_its_step_files() {
    let scratch = Scratch::new();
    scratch.write("in/a.xml", std::fs::read(fixture("boards/divider.xml")).unwrap());
    scratch.run(&["convert", "in", "--to", "step"]).ok();
    scratch.run(&["convert", "in", "--to", "step", "--force"]).ok();
    assert!(scratch.path("in/a.step").exists());
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let scratch = Scratch::new();
    for (options, words) in [
        (&["--profile", "flat"][..], "STEP holds only"),
        (&["--profile", "lep"], "STEP holds only"),
        (&["--nets", "GND"], "only to the stack profile"),
        (&["--plating", "0.02"], "only to the stack profile"),
        (&["--profile", "stack", "--height", "2"], "only to the solid profile"),
        (&["--profile", "stack", "--plating", "25"], "give millimetres"),
        (&["--profile", "stack", "--plating", "NaN"], "give millimetres"),
        (&["--profile", "stack", "--nets", "VCC"], "no net \"VCC\"; the file has"),
        (&["--profile", "stack", "--layers", "TOP_SILK"], "the file has \"TOP\", \"PREPREG_1\", \"GROUND\""),
        (&["--profile", "stack", "--layers", "BOTTOM", "--nets", "XIN"], "hold nothing"),
    ] {
        scratch.run(&[&["convert", &fixture("demo.xml"), "-o", "a.step"], options].concat()).exits(2).says(words);
    }
    assert!(scratch.files().is_empty());

    let mut options = WriteOptions::new(Format::Step);
    options.profile = Profile::Lep;
    assert_eq!(options.validate().unwrap_err().kind(), ErrorKind::Options);
}
