//! The reports and the mechanical profiles, as the command makes them from either format.

mod assembler;
mod boms;
mod cuts;
mod inner;
mod names;
mod stackup;
mod tester;

use serde_json::Value;

use crate::support::{Run, Scratch, fixture, fixtures};
use crate::trips::source;

fn case(name: &str) -> String {
    source(&format!("board/{name}.xml"))
}

/// `lepconv report`, with the kind first among the arguments.
fn report(input: &str, arguments: &[&str]) -> Run {
    Scratch::new().write("input", input).run(&[&["report"], arguments, &["input"]].concat())
}

/// These fields of each object in a list, with spaces between.
fn fields(list: &Value, names: &[&str]) -> Vec<String> {
    let spelled = |value: &Value| value.to_string().replace('"', "");
    let row = |object: &Value| names.iter().map(|&name| spelled(&object[name])).collect::<Vec<_>>().join(" ");
    list.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn every_board_gives_the_same_reports_from_its_iges() {
    let reports = [
        ["bom", "json"],
        ["placement", "json"],
        ["netlist", "csv"],
        ["netlist", "ipc-d-356"],
        ["drill", "csv"],
        ["stackup", "json"],
    ];
    let scratch = Scratch::new();
    let mut boards = fixtures("xml");
    boards.retain(|file| !file.starts_with(fixture("shapes")));
    assert!(boards.len() > 20);
    for board in boards.iter().map(|file| file.to_str().unwrap()) {
        scratch.run(&["convert", board, "-o", "board.igs"]).ok();
        for [kind, format] in reports {
            let [xml, iges] =
                [board, "board.igs"].map(|input| scratch.run(&["report", kind, input, "--format", format]));
            // Only IPC-D-356 has boards that it cannot describe.
            assert!(xml.status == Some(0) || format == "ipc-d-356", "{board}: {}", xml.stderr);
            assert_eq!((xml.status, xml.stdout), (iges.status, iges.stdout), "{kind} of {board}");
        }
    }
}

/// How many entities of a type a file holds.
fn count(iges: &str, kind: u16) -> usize {
    iges.lines().filter(|line| &line[72..73] == "D" && line[..8].trim() == kind.to_string()).count() / 2
}

#[test]
fn the_demo_board_has_the_same_shapes_from_either_format() {
    let (scratch, demo) = (Scratch::new(), fixture("demo.xml"));
    scratch.run(&["convert", &demo, "-o", "lep.igs"]).ok();
    let [flat, solid] = ["flat", "solid"].map(|profile| {
        let convert = |input| scratch.run(&["convert", input, "--profile", profile, "-o", "-"]).ok().stdout;
        let (from_xml, from_iges) = (convert(&demo), convert("lep.igs"));
        for kind in [144, 186, 408] {
            assert_eq!(count(&from_xml, kind), count(&from_iges, kind), "{kind} in {profile}");
        }
        from_xml
    });
    assert!(count(&flat, 144) > 0);
    assert_eq!(count(&solid, 408), std::fs::read_to_string(&demo).unwrap().matches("<Component ").count());
}
