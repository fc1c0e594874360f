//! The archive as a whole: its names, its job file, and when it is not written.

use lepconv::{Board, ErrorKind, Format, WriteOptions};
use serde_json::json;

use super::artwork::track;
use super::{package, unzip};
use crate::inline::{board, on, pad};
use crate::reader::{Drills, Gerber};
use crate::support::{LEPCONV, Scratch, fixtures};
use crate::trips::source;

fn written(board: &Board, format: Format) -> lepconv::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    board.write(&mut bytes, &WriteOptions::new(format)).map(|_| bytes)
}

/// A board with a pad on its top copper and on each of these layers, given by name and function.
fn with_layers(layers: &[(&str, &str)]) -> String {
    let mark = [pad((5.0, 5.0), "", "")];
    let drawn: String = layers.iter().map(|(name, _)| on(name, &mark)).collect();
    let layer =
        |(name, function): &(&str, &str)| format!(r#"<Layer name="{name}" layerFunction="{function}" side="TOP"/>"#);
    board(&(on("TOP", &mark) + &drawn)).replace("<Step ", &(layers.iter().map(layer).collect::<String>() + "<Step "))
}

#[test]
fn every_fixture_gives_the_same_readable_bytes_from_xml_and_from_iges() {
    let mut compared = 0;
    for path in fixtures("xml") {
        let from_xml = Board::open(&path).unwrap();
        let from_iges = Board::from_bytes(&written(&from_xml, Format::Iges).unwrap()).unwrap();
        let [a, b] = [from_xml, from_iges].map(|board| written(&board, Format::Gerber).map_err(|error| error.kind()));
        if let (Ok(a), Ok(b)) = (&a, &b) {
            let files = unzip(a);
            assert_eq!(files, unzip(b), "{}", path.display());
            for (name, text) in files {
                match name.rsplit('.').next() {
                    Some("gbr") => assert!(Gerber::parse(&text).file.contains_key("FileFunction")),
                    Some("drl") => assert!(!Drills::parse(&text).tools.is_empty()),
                    _ => {}
                }
            }
            compared += 1;
        }
        assert!(a == b && matches!(a, Ok(_) | Err(ErrorKind::Content | ErrorKind::Options)), "{}", path.display());
    }
    assert!(compared > 60, "{compared}");
}

#[test]
fn the_bytes_depend_on_no_name_date_order_or_number_of_threads() {
    let sets = [track("B", (1.0, 1.0), (9.0, 1.0)), pad((5.0, 5.0), "A", ""), track("A", (1.0, 3.0), (9.0, 3.0))];
    let reversed: Vec<_> = sets.iter().rev().cloned().collect();
    let scratch = Scratch::new();
    scratch.write("a.xml", board(&on("TOP", &sets))).write("b.xml", board(&on("TOP", &reversed)));
    scratch.run(&["convert", "a.xml", "--to", "gerber", "--jobs", "1"]).ok();
    let other =
        scratch.command(LEPCONV).env_remove("SOURCE_DATE_EPOCH").args(["convert", "b.xml", "--to", "gerber"]).output();
    assert!(other.unwrap().status.success());
    assert!(scratch.bytes("a.zip") == scratch.bytes("b.zip"));
}

#[test]
fn the_job_file_and_the_summary_list_the_package() {
    let package = package(&source("demo.xml"), &[]);
    let (job, summary) = (package.job(), package.text("README.txt"));
    let listed = job["FilesAttributes"].as_array().unwrap();
    assert_eq!(listed.len(), package.ending(".gbr").len() + package.ending(".drl").len());
    for file in listed {
        let text = &package.files[file["Path"].as_str().unwrap()];
        assert!(text.contains(&format!("TF.FileFunction,{}", file["FileFunction"].as_str().unwrap())));
        assert_eq!(text.contains("FilePolarity,Negative"), file["FilePolarity"] == "Negative");
    }
    for name in package.files.keys().filter(|name| *name != "README.txt") {
        assert!(summary.contains(name), "{name} is not in:\n{summary}");
    }
    assert!(package.text("placement.csv").starts_with("Designator,Value,Footprint,Mid X"));
    assert!(package.text("bom.csv").starts_with("Comment,Designator,Footprint"));
    assert!(package.text("-netlist.ipc").ends_with("999\n"));
}

fn stacked(layers: &[(&str, f64)]) -> String {
    let rows = layers.iter().map(|(name, mm)| format!(r#"<StackupLayer layerOrGroupRef="{name}" thickness="{mm}"/>"#));
    let cores =
        ["D1", "D2", "D3"].map(|name| format!(r#"<Layer name="{name}" layerFunction="DIELCORE" side="INTERNAL"/>"#));
    let group = format!(r#"<StackupGroup name="G">{}</StackupGroup>"#, rows.collect::<String>());
    let stackup = format!(r#"{}<Stackup name="S" overallThickness="1.5">{group}</Stackup><Step "#, cores.concat());
    with_layers(&[("MASK", "SOLDERMASK")]).replace("<Step ", &stackup)
}

#[test]
fn the_job_file_has_the_stack_up_only_if_it_is_complete() {
    let layers =
        [("TOP", 0.035), ("D1", 0.2), ("L2", 0.018), ("D2", 0.994), ("L3", 0.018), ("D3", 0.2), ("BOTTOM", 0.035)];
    let package = package(&stacked(&layers), &[]);
    let job = package.job();
    let specs = json!({"ProjectId": {"Name": "board"}, "Size": {"X": 40.0, "Y": 30.0}, "LayerNumber": 4, "BoardThickness": 1.5});
    assert_eq!(job["GeneralSpecs"], specs);
    let mut expected = vec![json!({"Type": "SolderMask", "Name": "MASK"})];
    for (name, mm) in layers {
        expected.push(
            json!({"Type": if name.starts_with('D') { "Dielectric" } else { "Copper" }, "Name": name, "Thickness": mm}),
        );
    }
    assert_eq!(job["MaterialStackup"], json!(expected));
    assert!(package.text("README.txt").contains("0.994"));

    let without_core: Vec<_> = layers.into_iter().filter(|layer| layer.0 != "D2").collect();
    assert_eq!(super::package(&stacked(&without_core), &[]).job().get("MaterialStackup"), None);
}

#[test]
fn no_thickness_is_made_up() {
    let thickness =
        |options: &[&str]| package(&with_layers(&[]), options).job()["GeneralSpecs"].get("BoardThickness").cloned();
    assert_eq!([thickness(&[]), thickness(&["--thickness", "0.8"])], [None, Some(json!(0.8))]);
}

#[test]
fn named_layers_are_added_unless_one_is_a_usual_layer() {
    let xml = with_layers(&[("Fab, notes", "DOCUMENT"), ("ASM", "ASSEMBLY"), ("CARBON", "RESISTIVE")]);
    let usual = package(&xml, &[]);
    assert_eq!(usual.ending(".gbr").len(), 5);
    usual.says(r#"layer "CARBON", which is part of the board"#);
    assert!(usual.text("README.txt").ends_with("not in this package\n  ASM\n  CARBON\n  Fab, notes\n"));

    let added = package(&xml, &["--layers", "asm,CARBON"]);
    assert_eq!(added.ending(".gbr").len(), 7);
    assert_eq!(added.gerber("other-ASM").file["FileFunction"], "AssemblyDrawing,Top");
    assert_eq!(added.gerber("other-CARBON").file["FileFunction"], "Other,CARBON");

    let chosen = package(&xml, &["--layers", "TOP,ASM"]);
    assert_eq!(chosen.ending(".gbr"), ["board-copper_top.gbr", "board-other-ASM.gbr", "board-profile.gbr"]);
}

#[test]
fn names_are_safe_and_distinct_whatever_the_layers_are_called() {
    let long = "x".repeat(300);
    let names = ["../../etc/a", "C:\\a", "NUL", "nul", "a*b", "a?b", "阻焊", "焊盘", &long];
    let xml = with_layers(&names.map(|name| (name, "SOLDERMASK"))).replace(r#"name="board""#, r#"name="-/../CON.""#);
    let package = package(&xml, &[]);
    let mut folded: Vec<_> = package.files.keys().map(|name| name.to_lowercase()).collect();
    for name in &folded {
        let (stem, _) = name.split_once('.').unwrap();
        assert!(name.len() < 120 && name.starts_with(|c: char| c.is_ascii_alphanumeric()) && stem != "con", "{name}");
        assert!(
            name.matches('.').count() == 1 && stem.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)),
            "{name}"
        );
    }
    folded.sort();
    folded.dedup();
    assert_eq!(folded.iter().filter(|name| name.contains("soldermask_top")).count(), names.len());
}

#[test]
fn a_file_without_artwork_is_refused_and_the_old_archive_stays() {
    let scratch = Scratch::new();
    scratch.write("a.xml", board("")).write("a.zip", "old");
    let run = scratch.run(&["convert", "a.xml", "--to", "gerber", "--force"]);
    run.exits(2).says("no artwork on any copper, mask, paste or legend layer");
    assert_eq!((scratch.files(), scratch.text("a.zip")), (vec!["a.xml".into(), "a.zip".into()], "old".into()));

    let mut out = Vec::new();
    let error = Board::from_bytes(board("").as_bytes()).unwrap().write(&mut out, &WriteOptions::new(Format::Gerber));
    assert_eq!((error.unwrap_err().kind(), out.len()), (ErrorKind::Content, 0));
}

#[test]
fn strict_fails_a_board_with_a_short_and_passes_it_without() {
    let scratch = Scratch::new();
    for (net, status) in [("A", 0), ("B", 1)] {
        let copper = ["TOP", "L2", "L3", "BOTTOM"].map(|layer| on(layer, &[pad((5.0, 5.0), "", "")])).concat();
        let crossing = on("TOP", &[track("A", (10.0, 10.0), (20.0, 10.0)), track(net, (15.0, 5.0), (15.0, 15.0))]);
        scratch.write("a.xml", board(&(copper + &crossing)));
        let run = scratch.run(&["convert", "a.xml", "--to", "gerber", "--strict", "--force"]).exits(status);
        assert_eq!(run.stderr.contains("copper-short"), status == 1, "{}", run.stderr);
    }
}

#[test]
fn a_board_beyond_the_formats_reach_is_refused() {
    let scratch = Scratch::new();
    scratch.write("a.xml", with_layers(&[]).replace(r#"x="40""#, r#"x="4000""#));
    scratch.run(&["convert", "a.xml", "--to", "gerber"]).exits(2).says("2147 mm");
    assert_eq!(scratch.files(), ["a.xml"]);
}

#[test]
fn a_batch_writes_an_archive_for_each_board_and_never_over_a_zipped_input() {
    let (scratch, xml) = (Scratch::new(), source("demo.xml"));
    scratch.write("in/a.xml", &xml).write("in/b.zip", crate::cli::input::zip(&[("b.xml", xml.as_bytes())]));
    scratch.run(&["convert", "in/a.xml", "-o", "in/deep.igs"]).ok();
    scratch.run(&["convert", "in", "--to", "gerber", "--force"]).ok();
    assert!(["in/b-gerber.zip", "in/deep.zip"].iter().all(|name| scratch.bytes(name) == scratch.bytes("in/a.zip")));
    assert_eq!(unzip(&scratch.bytes("in/b.zip"))["b.xml"], xml);
    assert_eq!(scratch.run(&["convert", "in", "--to", "gerber"]).ok().stderr.matches("zip: up to date").count(), 3);
}

#[test]
fn options_of_other_formats_are_refused() {
    let scratch = Scratch::new();
    scratch.write("a.xml", with_layers(&[]));
    for option in [["--revision", "C"], ["--profile", "flat"], ["--height", "1"], ["--layers", "nowhere"]] {
        scratch.run(&[&["convert", "a.xml", "--to", "gerber"][..], &option].concat()).exits(2);
    }
    scratch.run(&["convert", "a.xml", "-o", "a.zip"]).exits(2).says("--to gerber");
    assert_eq!(scratch.files(), ["a.xml"]);
}

#[test]
fn a_name_that_only_the_netlist_shortens_is_no_warning() {
    let part = crate::inline::resistor("X", 0.0) + &on("TOP", &[pad((9.0, 10.0), "A", "1")]);
    let package = package(&board(&part).replace("R1", "LTC3105"), &[]);
    assert!(package.text("-netlist.ipc").contains(" TC3105-1 ") && package.text("_top.gbr").contains("P,LTC3105,1"));
    assert!(!package.said.contains("renamed"), "{}", package.said);
}
