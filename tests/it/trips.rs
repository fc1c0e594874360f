//! Conversions of text to text, for the tests that judge the result with the independent readers.

use std::fs;

use crate::reader::{Board, Entity, Iges, Parameter};
use crate::support::{Scratch, fixture};

pub fn source(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

/// The output, and the ids of the warnings.
#[track_caller]
pub fn convert(input: &str, output: &str, options: &[&str]) -> (String, Vec<String>) {
    let scratch = Scratch::new();
    let arguments = [&["convert", "input", "-o", output, "--report", "report.json"], options].concat();
    scratch.write("input", input).run(&arguments).ok();
    let report: serde_json::Value = serde_json::from_str(&scratch.text("report.json")).unwrap();
    let warnings = report["files"][0]["warnings"].as_array().unwrap().iter();
    (scratch.text(output), warnings.map(|warning| warning["kind"].as_str().unwrap().to_owned()).collect())
}

#[track_caller]
pub fn to_lep(xml: &str) -> Board {
    let (text, warnings) = convert(xml, "board.igs", &[]);
    Board { file: Iges::parse(&text), warnings }
}

#[track_caller]
pub fn to_xml(file: &Iges, options: &[&str]) -> String {
    convert(&file.write([',', ';']), "board.xml", options).0
}

/// The file as another LEP system would pass it on: without anything that only lepconv understands.
pub fn bare(file: &Iges) -> Iges {
    let mut file = file.clone();
    let generic = |entity: &&mut Entity| (entity.kind, entity.form) == (406, 27);
    for property in file.entities.values_mut().filter(generic) {
        if let Parameter::Text(name) = &mut property.parameters[2] {
            *name = name.replace("ipc2581:", "vendor:");
        }
    }
    file
}

/// The kind and subject of each difference that `lepconv diff` reports.
#[track_caller]
pub fn differences(before: &str, after: &str) -> Vec<String> {
    let run = Scratch::new().write("before", before).write("after", after).run(&["diff", "before", "after", "--json"]);
    assert!(matches!(run.status, Some(0 | 1)), "{}", run.stderr);
    let word = |found: &serde_json::Value, key: &str| found[key].as_str().unwrap().to_owned();
    let json = run.json();
    let found = json["differences"].as_array().unwrap();
    run.exits(i32::from(!found.is_empty()));
    found.iter().map(|found| format!("{} {}", word(found, "kind"), word(found, "subject"))).collect()
}
