//! Many files in one run.

use std::fs;

use serde_json::{Value, json};

use super::input::gzip;
use super::{generated, named_sample_iges, odd_sample, sample, sample_iges};
use crate::support::Scratch;

fn tree() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in/a.xml", sample()).write("in/deep/b.xml.gz", gzip(odd_sample()));
    scratch.write("in/deep/c.dat", sample_iges()).write("in/notes.txt", "Hello").write("in/.git/d.xml", "");
    scratch
}

fn report(scratch: &Scratch) -> Value {
    serde_json::from_str(&scratch.text("run.json")).unwrap()
}

/// Converts `in`, and gives each file's status.
#[track_caller]
fn statuses(scratch: &Scratch, flags: &[&str], exit: i32) -> Vec<String> {
    scratch.run(&[&["convert", "in", "--report", "run.json"], flags].concat()).exits(exit);
    report(scratch)["files"].as_array().unwrap().iter().map(|file| file["status"].as_str().unwrap().into()).collect()
}

#[test]
fn the_output_folder_mirrors_the_input_tree() {
    let scratch = tree();
    let run = scratch.run(&["convert", "in", "-o", "out"]).ok().says("3 files: 3 done; passed over 1 file");
    assert!(!run.stderr.contains(['\r', '\u{1b}']), "bars are for terminals");
    let outputs: Vec<_> = scratch.files().into_iter().filter(|file| file.starts_with("out/")).collect();
    assert_eq!(outputs, ["out/.lepconv-journal", "out/a.igs", "out/deep/b.igs", "out/deep/c.xml"]);
    assert_eq!(scratch.text("out/a.igs"), named_sample_iges());
}

#[test]
fn a_bad_file_is_named_at_the_end_and_stops_no_other() {
    let scratch = tree();
    scratch.write("in/0.xml", &sample()[..999]).write("in/1.igs", "");
    for command in [&["convert", "-o", "out"][..], &["check"], &["roundtrip"]] {
        let run = scratch.run(&[command, &["in", "--report", "run.json"]].concat()).exits(2);
        assert!(run.stderr.ends_with("failed: in/0.xml\nfailed: in/1.igs\n"), "{}", run.stderr);
        let files = &report(&scratch)["files"];
        assert_eq!([&files[0]["error"]["kind"], &files[1]["status"], &files[2]["status"]], ["syntax", "failed", "ok"]);
    }
    assert!(scratch.path("out/deep/c.xml").exists());
}

#[test]
fn the_report_has_its_documented_shape() {
    let scratch = tree();
    statuses(&scratch, &["-o", "out"], 0);
    let mut report = report(&scratch);
    let file = report["files"].take()[1].take();
    assert_eq!(report, json!({ "version": 1, "command": "convert", "files": null, "passed_over": ["in/notes.txt"] }));
    let words = ["input", "output", "status", "from", "to"].map(|field| &file[field]);
    assert_eq!(words, ["in/deep/b.xml.gz", "out/deep/b.igs", "ok", "xml", "igs"]);
    assert!(file["seconds"].as_f64().unwrap() > 0.0 && file["summary"]["holes"] == 8);
    let warning = &file["warnings"][0];
    assert!(warning["kind"] == "unknown-item" && warning["count"] == 1 && warning["position"]["line"] == 33);
}

#[test]
fn collisions_are_found_before_any_work() {
    let scratch = tree();
    scratch.write("in/deep/b.cvg", sample());
    let before = scratch.files();
    scratch.run(&["convert", "in", "-o", "out"]).exits(2).says("b.cvg and in/deep/b.xml.gz would both be written");
    scratch.run(&["convert", "in/a.xml", "-o", "x.igs", "--report", "x.igs"]).exits(2).says("would both");
    scratch.run(&["convert", "in", "-o", "one.igs"]).exits(2).says("need a folder");
    assert_eq!(scratch.files(), before);
    scratch.write("pair/a.xml", sample()).write("pair/a.igs", sample_iges());
    scratch.run(&["convert", "pair", "--force"]).exits(2).says("which is an input");
}

#[test]
fn a_rerun_does_only_what_is_out_of_date() {
    let scratch = tree();
    assert_eq!(statuses(&scratch, &["-o", "out"], 0), ["ok", "ok", "ok"]);
    assert_eq!(statuses(&scratch, &["-o", "out"], 0), ["skipped", "skipped", "skipped"]);
    assert_eq!(report(&scratch)["files"][0]["summary"]["components"], 4);
    scratch.write("in/a.xml", generated::board(5));
    fs::remove_file(scratch.path("out/deep/c.xml")).unwrap();
    assert_eq!(statuses(&scratch, &["-o", "./out/"], 0), ["ok", "skipped", "ok"]);
    assert_eq!(statuses(&scratch, &["-o", "out", "--strict"], 1), ["skipped", "findings", "skipped"]);
    assert_eq!(statuses(&scratch, &["-o", "out", "--step", "grid"], 0), ["ok", "ok", "ok"]);
    assert_eq!(statuses(&scratch, &["-o", "out", "--step", "grid", "--force"], 0), ["ok", "ok", "ok"]);
}

#[test]
fn a_rerun_spares_files_that_it_did_not_make_as_they_are() {
    let scratch = tree();
    statuses(&scratch, &["-o", "out"], 0);
    scratch.write("out/a.igs", "edited");
    assert_eq!(statuses(&scratch, &["-o", "out"], 2), ["failed", "skipped", "skipped"]);
    assert_eq!(scratch.text("out/a.igs"), "edited");
    scratch.write("other/deep/b.xml", sample());
    scratch.run(&["convert", "other", "-o", "out"]).exits(2).says("already exists");
}

#[test]
fn a_journal_cut_short_loses_only_its_last_line() {
    let scratch = tree();
    statuses(&scratch, &["-o", "out", "--jobs", "1"], 0);
    let journal = scratch.text("out/.lepconv-journal");
    scratch.write("out/.lepconv-journal", &journal[..journal.len() - 9]);
    fs::remove_file(scratch.path("out/deep/c.xml")).unwrap();
    assert_eq!(statuses(&scratch, &["-o", "out"], 0), ["skipped", "skipped", "ok"]);
    assert_eq!(statuses(&scratch, &["-o", "out"], 0), ["skipped", "skipped", "skipped"]);
}

#[test]
fn a_rerun_does_not_convert_its_own_outputs() {
    for flags in [&[][..], &["-o", "in/out"]] {
        let scratch = tree();
        assert_eq!(statuses(&scratch, flags, 0), ["ok", "ok", "ok"]);
        assert_eq!(statuses(&scratch, flags, 0), ["skipped", "skipped", "skipped"]);
        assert_eq!(scratch.text("in/a.xml"), sample());
    }
}

#[test]
fn nothing_depends_on_the_number_of_jobs() {
    let [one, many] = ["1", "7"].map(|jobs| {
        let scratch = tree();
        scratch.write("in/0.xml", generated::board(300));
        let converted = scratch.run(&["convert", "in", "-o", "out", "--jobs", jobs]).ok();
        let checked = scratch.run(&["check", "in", "--json", "--jobs", jobs]);
        (converted.stderr, checked.stdout, scratch.bytes("out/0.igs"), scratch.bytes("out/deep/c.xml"))
    });
    assert!(one == many);
}

#[test]
fn a_folder_without_boards_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("in/notes.txt", "Hello");
    scratch.run(&["check", "in"]).exits(2).says("holds no IPC-2581 or IGES file");
}
