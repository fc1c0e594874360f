//! Files that a release wrote must open whole in every later one. Never regenerate the samples of a
//! released format; `tests/frozen/freeze` writes those of a new one. A name that ends in a version
//! has records that this version added to the format.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::Path;

use lepconv::{Board, Format, Input, WarningKind, WriteOptions};

use crate::reader::{Element, Iges};

/// The IGES files of a format. Each has its source beside it.
fn samples(format: u32, count: usize) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/frozen/format-{format}"));
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path().display().to_string());
    let samples: Vec<_> = files.filter(|file| file.ends_with(".igs.gz")).collect();
    assert_eq!(samples.len(), count);
    samples
}

fn written(board: &Board, format: Format, sample: &str) -> String {
    let mut bytes = Vec::new();
    let warnings = board.write(&mut bytes, &WriteOptions::new(format)).unwrap();
    assert_eq!(warnings.iter().map(|warning| warning.kind).collect::<Vec<WarningKind>>(), [], "{sample}");
    String::from_utf8(bytes).unwrap()
}

fn assert_restores_its_source(board: &Board, sample: &str) {
    let (mut source, packed) = (String::new(), fs::File::open(sample.replace(".igs.gz", ".xml.gz")).unwrap());
    flate2::read::GzDecoder::new(packed).read_to_string(&mut source).unwrap();
    let changes = Element::parse(&source).changes(&Element::parse(&written(board, Format::Xml, sample)));
    assert!(changes.is_empty(), "{sample}: {changes:#?}");
}

/// The rules of IGES and of the protocol that a file breaks by its writer's fault.
fn faults(input: Input) -> BTreeSet<&'static str> {
    let report = input.check().unwrap();
    let own = report.findings().iter().filter(|finding| !finding.inherited).map(|finding| finding.rule);
    own.filter(|rule| rule.starts_with("lep-") || rule.starts_with("iges-")).collect()
}

#[test]
fn every_frozen_sample_restores_its_source() {
    for sample in [samples(1, 26), samples(2, 33)].concat() {
        assert_restores_its_source(&Board::open(&sample).unwrap(), &sample);
    }
}

#[test]
fn format_1_rewritten_as_iges_is_format_2_and_still_restores_its_source() {
    for sample in samples(1, 26) {
        let iges = written(&Board::open(&sample).unwrap(), Format::Iges, &sample);
        let file = Iges::parse(&iges);
        let versions: Vec<_> = file.entities.values().filter_map(|entity| file.tag(entity, "ipc2581:format")).collect();
        assert_eq!(versions, [["2"]], "{sample}");
        assert_eq!(faults(Input::from_reader(iges.as_bytes()).unwrap()), BTreeSet::new(), "{sample}");
        assert_restores_its_source(&Board::from_bytes(iges.as_bytes()).unwrap(), &sample);
    }
}

#[test]
fn check_finds_the_faults_of_format_1_and_none_in_format_2() {
    let found = |samples: Vec<String>| -> Vec<_> {
        let all = samples.iter().flat_map(|sample| faults(Input::open(sample).unwrap()));
        all.collect::<BTreeSet<_>>().into_iter().collect()
    };
    let of_format_1 = [
        "lep-application",
        "lep-blanked",
        "lep-generic-part",
        "lep-join",
        "lep-land-shape",
        "lep-padstack-levels",
        "lep-pin",
    ];
    assert_eq!(found(samples(1, 26)), of_format_1);
    assert_eq!(found(samples(2, 33)), [""; 0]);
}

#[test]
fn format_1_shows_the_board_that_its_source_shows_today() {
    for sample in samples(1, 26) {
        let [migrated, direct] =
            [&sample, &sample.replace(".igs.gz", ".xml.gz")].map(|path| Board::open(path).unwrap());
        assert_eq!(migrated.diff(&direct, &Default::default()).unwrap().differences, [], "{sample}");
        // diff takes a mirror image that is placed unmirrored for the real package, and these do not.
        let parts = |board: &Board| Vec::from_iter(board.components().map(|part| format!("{part:?}")));
        assert_eq!(parts(&migrated), parts(&direct), "{sample}");
    }
}
