//! The command as its users meet it. What each conversion means is tested elsewhere.

mod batch;
#[path = "../../benches/speed/generated.rs"]
mod generated;
pub mod input;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod mutations;
#[cfg(target_os = "linux")]
mod output;

use serde_json::json;

use crate::support::{LEPCONV, Scratch};

/// A board of 4 parts, 5 nets and 8 holes that gives no warning.
fn sample() -> String {
    generated::board(4)
}

/// The sample with an edit that must apply.
#[track_caller]
fn edited(from: &str, to: &str) -> String {
    assert!(sample().contains(from), "the sample has no {from}");
    sample().replacen(from, to, 1)
}

/// The sample with one warning.
fn odd_sample() -> String {
    edited("<Datum", "<Novelty/><Datum")
}

/// A folder that holds the sample as `a.xml`.
fn with_sample() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.xml", sample());
    scratch
}

fn sample_iges() -> String {
    Scratch::new().pipe(&["convert", "-"], sample()).ok().stdout
}

/// The same in a file named `a.igs`, which its Global section says.
fn named_sample_iges() -> String {
    let scratch = with_sample();
    scratch.run(&["convert", "a.xml"]).ok();
    scratch.text("a.igs")
}

/// An IGES file in millimetres of these entities, each given as its parameters.
fn iges_of(entities: &[impl AsRef<str>]) -> String {
    let global = "1H,,1H;,1Ha,1Ha,6HSketch,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,1.,";
    let more = "15H20240101.000000,1E-6,9.,1Ha,1Ha,11,0;";
    let mut text = format!("{:72}S      1\n{global:72}G      1\n{more:72}G      2\n", "");
    let (mut parameters, mut lines) = (String::new(), 0);
    for (entity, number) in entities.iter().zip((1..).step_by(2)) {
        let kind = entity.as_ref().split(',').next().unwrap();
        let fields = |values: [usize; 6]| values.map(|value| format!("{value:8}")).concat();
        text += &format!("{kind:>8}{}{:8}00000000D{number:7}\n", fields([lines + 1, 0, 1, 1, 0, 0]), 0);
        text += &format!("{kind:>8}{}{:16}D{:7}\n", fields([0, 0, 1, 0, 0, 0]), "", number + 1);
        lines += 1;
        parameters += &format!("{:64}{number:8}P{lines:7}\n", entity.as_ref());
    }
    let totals = format!("S      1G      2D{:7}P{lines:7}", 2 * entities.len());
    format!("{text}{parameters}{totals:72}T      1\n")
}

#[test]
fn a_conversion_derives_its_name_and_ends_with_a_summary() {
    let scratch = with_sample();
    let run = scratch.run(&["convert", "a.xml"]).ok();
    let lines: Vec<_> = run.stderr.lines().collect();
    assert_eq!(lines[0], "a.xml -> a.igs: 4 components, 5 nets, 8 holes, 4 layers (3 copper), 0 warnings");
    assert!(lines.len() == 2 && lines[1].contains("--profile flat") && lines[1].contains("--profile solid"));
    assert_eq!((run.stdout.as_str(), scratch.files()), ("", vec!["a.igs".into(), "a.xml".into()]));
}

#[test]
fn the_way_back_does_not_destroy_the_source() {
    let scratch = with_sample();
    scratch.run(&["convert", "a.xml"]).ok();
    scratch.write("a.xml", "precious");
    scratch.run(&["convert", "a.igs"]).exits(2).says("a.xml: already exists").says("--force");
    assert_eq!(scratch.text("a.xml"), "precious");
    scratch.run(&["convert", "a.igs", "--force"]).ok();
    assert!(scratch.text("a.xml").contains("refDes=\"R4\""));
}

#[test]
fn flags_then_the_extension_then_the_input_decide_the_format() {
    let scratch = with_sample();
    for (flags, xml) in [
        (&["-o", "out"][..], false),
        (&["-o", "out.XML"], true),
        (&["-o", "out.xml", "--to", "igs"], false),
        (&["-o", "out", "--to", "xml"], true),
        (&["-o", "out", "--revision", "b"], true),
    ] {
        scratch.run(&[&["convert", "a.xml"], flags].concat()).ok();
        assert_eq!(scratch.text(flags[1]).starts_with("<?xml"), xml, "{flags:?}");
    }
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let scratch = with_sample();
    for (flags, reason) in [
        (&["--revision", "C"][..], "only to XML"),
        (&["--to", "xml", "--profile", "flat"], "only to IGES"),
        (&["--layers", "TOP"], "only to the flat profile"),
        (&["--thickness", "2"], "only to the solid profile"),
        (&["--profile", "solid", "--height", "NaN"], "positive"),
        (&["--profile", "flat", "--layers", "TOP,F.Cu"], "no layer \"F.Cu\"; the file has \"TOP\", \"PLANE\""),
        (&["--step", "panel"], "no step \"panel\"; the file has \"grid\""),
    ] {
        scratch.run(&[&["convert", "a.xml", "-o", "a.igs"], flags].concat()).exits(2).says(reason);
    }
    assert_eq!(scratch.files(), ["a.xml"]);
}

#[test]
fn strict_makes_a_warning_a_finding_and_quiet_hides_it() {
    let scratch = Scratch::new();
    scratch.write("a.xml", odd_sample());
    scratch.run(&["convert", "a.xml", "-o", "1.igs"]).ok().says("warning: unknown-item").says("line 33");
    assert_eq!(scratch.run(&["convert", "a.xml", "-o", "2.igs", "--quiet"]).ok().stderr, "");
    scratch.run(&["convert", "a.xml", "-o", "3.igs", "--quiet", "--strict"]).exits(1).says("unknown-item");
    assert_eq!(scratch.text("3.igs"), scratch.text("1.igs").replacen("5H1.igs", "5H3.igs", 1));
    scratch.run(&["info", "a.xml", "--strict"]).exits(1);
}

#[test]
fn the_date_comes_from_source_date_epoch() {
    assert!(sample_iges().contains("20240102.030405"));
    let scratch = with_sample();
    let run = scratch.command(LEPCONV).args(["convert", "a.xml"]).env("SOURCE_DATE_EPOCH", "soon").output();
    crate::support::Run::from(run.unwrap()).exits(2).says("SOURCE_DATE_EPOCH");
}

#[test]
fn a_checksum_is_renewed_after_passing_through_iges() {
    let scratch = with_sample();
    let has_trailer = |name| !scratch.text(name).trim_end().ends_with('>');
    scratch.run(&["convert", "a.xml", "-o", "plain.xml"]).ok();
    scratch.run(&["convert", "a.xml", "-o", "summed.xml", "--checksum"]).ok();
    scratch.run(&["convert", "summed.xml", "--strict"]).ok();
    scratch.run(&["convert", "summed.igs", "-o", "back.xml", "--revision", "B"]).ok();
    assert_eq!(["plain.xml", "summed.xml", "back.xml"].map(has_trailer), [false, true, true]);
    scratch.run(&["info", "back.xml", "--strict"]).ok();
}

#[test]
fn iges_from_elsewhere_becomes_revision_c() {
    let drawing = iges_of(&["110,0.,0.,0.,5.,0.,0.;"]);
    assert!(Scratch::new().pipe(&["convert", "-"], drawing.clone()).ok().stdout.contains("revision=\"C\""));
    Scratch::new().pipe(&["roundtrip", "-"], drawing).ok();
}

#[test]
fn info_gives_the_same_counts_for_either_format() {
    let [xml, iges] =
        [sample(), sample_iges()].map(|file| Scratch::new().pipe(&["info", "-", "--json"], file).ok().json());
    let summary = json!({
        "steps": 1, "layers": 4, "copper_layers": 3, "components": 4, "pins": 8, "nets": 5, "holes": 8, "slots": 0
    });
    assert_eq!([&xml["summary"], &iges["summary"]], [&summary; 2]);
    assert_eq!([&xml["format"], &xml["revision"], &iges["format"]], ["xml", "C", "igs"]);
    assert_eq!(xml["steps"], json!([{ "name": "grid", "size_mm": [12.0, 12.0], "repeats": 0 }]));
    assert_eq!(xml["layers"], iges["layers"]);
}

#[test]
fn info_describes_iges_that_holds_no_board() {
    let scratch = Scratch::new();
    scratch.write("ball.igs", iges_of(&["158,5.,0.,0.,0.;", "158,2.,9.,0.,0.;"]));
    let info = scratch.run(&["info", "ball.igs", "--json"]).ok().json();
    assert!(info["summary"].is_null() && info["refusal"].is_string());
    assert_eq!((&info["entities"][0]["type"], &info["entities"][0]["count"]), (&json!(158), &json!(2)));
    assert!(scratch.run(&["info", "ball.igs"]).ok().stdout.contains("Sketch"));
    scratch.run(&["convert", "ball.igs"]).exits(2).says(info["refusal"].as_str().unwrap());
}

#[test]
fn roundtrip_starts_from_either_format() {
    for file in [sample(), sample_iges()] {
        assert!(Scratch::new().pipe(&["roundtrip", "-"], file).ok().stdout.ends_with("nothing changed\n"));
    }
}

#[test]
fn roundtrip_names_what_the_way_there_left_out() {
    let run =
        Scratch::new().pipe(&["roundtrip", "-", "--json"], iges_of(&["110,0.,0.,0.,5.,0.,0.;", "158,5.,0.,0.,0.;"]));
    assert_eq!(run.exits(1).json()["files"][0]["changes"][0]["position"], json!({ "entity": 3 }));
}

#[test]
fn diff_exits_with_1_on_a_difference_past_the_tolerance() {
    let scratch = with_sample();
    scratch.write("a.igs", sample_iges()).write("b.xml", edited("minusTol=\"0\" x=\"1\"", "minusTol=\"0\" x=\"1.05\""));
    scratch.run(&["diff", "a.xml", "a.igs"]).ok();
    let found = scratch.run(&["diff", "a.igs", "b.xml", "--json", "--view", "d.html"]).exits(1).json();
    assert!(!found["differences"].as_array().unwrap().is_empty() && scratch.text("d.html").contains("a.igs to b.xml"));
    scratch.run(&["diff", "a.xml", "b.xml", "--tolerance", "0.1"]).ok();
    scratch.run(&["diff", "a.xml", "b.xml", "--tolerance=-1"]).exits(2).says("tolerance");
    scratch.run(&["diff", "a.xml", "missing.xml"]).exits(2).says("missing.xml");
}

#[test]
fn check_exits_with_1_on_an_error() {
    let scratch = with_sample();
    scratch
        .write("short.xml", edited("id=\"antipad\"><Circle diameter=\"1\"", "id=\"antipad\"><Circle diameter=\"0.1\""));
    scratch.run(&["check", "a.xml", "--strict"]).ok();
    let report = scratch.run(&["check", "short.xml", "--json"]).exits(1).json();
    assert_eq!(report["files"][0]["status"], "findings");
    assert!(report["files"][0]["findings"][0]["rule"].as_str().unwrap().contains("short"));
}

#[test]
fn an_outputs_name_decides_the_form_of_a_report_or_view() {
    let scratch = with_sample();
    for (command, name, mark) in [
        (&["report", "netlist"][..], "n.csv", "S4,"),
        (&["report", "netlist"], "n.json", "\"S4\""),
        (&["report", "netlist"], "n.d356", "\n327S4"),
        (&["view"], "v.svg", "<svg"),
        (&["view"], "v.html", "<html"),
        (&["view"], "v.png", "PNG"),
    ] {
        scratch.run(&[command, &["a.xml", "-o", name]].concat()).ok();
        assert!(String::from_utf8_lossy(&scratch.bytes(name)).contains(mark), "{name}");
    }
    assert_eq!(scratch.run(&["report", "netlist", "a.xml"]).ok().stdout, scratch.text("n.csv"));
    scratch.run(&["view", "a.xml", "-o", "v.pdf"]).exits(2).says(".html, .svg or .png");
    scratch.run(&["report", "bom", "a.xml", "-o", "a.xml"]).exits(2).says("is an input");
}

#[test]
fn control_characters_in_a_file_never_reach_the_terminal() {
    let scratch = with_sample();
    let hostile = odd_sample().replace("BOTTOM\" l", "B\u{9b}2J\" l").replace("\"R1\"", "\"R\u{9b}\u{7f}&#10;\"");
    scratch.write("b.xml", hostile);
    for command in [&["info"][..], &["info", "--json"], &["check"], &["check", "--json"], &["diff", "a.xml"]] {
        let run = scratch.run(&[command, &["b.xml"]].concat());
        assert!(!run.stdout.is_empty() && !(run.stdout + &run.stderr).contains(['\u{9b}', '\u{7f}']), "{command:?}");
    }
}

#[test]
fn every_command_has_examples_completions_and_a_man_page() {
    let scratch = Scratch::new();
    scratch.run(&["man", "-o", "man1"]).ok();
    let completions = scratch.run(&["completions", "bash"]).ok().stdout;
    for command in ["convert", "roundtrip", "diff", "check", "info", "report", "view"] {
        assert!(scratch.run(&[command, "--help"]).ok().stdout.contains(&format!("Examples:\n  lepconv {command}")));
        assert!(scratch.text(&format!("man1/lepconv-{command}.1")).contains(".SH OPTIONS"));
        assert!(completions.contains(command));
    }
    assert_eq!(scratch.run(&["man"]).ok().stdout, scratch.text("man1/lepconv.1"));
    scratch.run(&["convert"]).exits(2).says("Usage");
}
