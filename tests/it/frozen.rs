//! Files that a release wrote must open whole in every later one. Never regenerate the samples.
//! A name that ends in a version has records that this version added to the format.

use std::fs;
use std::io::Read;
use std::path::Path;

use lepconv::{Board, Format, WarningKind, WriteOptions};

use crate::reader::Element;

#[test]
fn every_frozen_sample_restores_its_source() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/format-1");
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path().display().to_string());
    let samples: Vec<_> = files.filter(|file| file.ends_with(".igs.gz")).collect();
    assert_eq!(samples.len(), 25);
    for sample in samples {
        let (mut source, mut restored) = (String::new(), Vec::new());
        let packed = fs::File::open(sample.replace(".igs.gz", ".xml.gz")).unwrap();
        flate2::read::GzDecoder::new(packed).read_to_string(&mut source).unwrap();
        let warnings = Board::open(&sample).unwrap().write(&mut restored, &WriteOptions::new(Format::Xml)).unwrap();
        assert_eq!(warnings.iter().map(|warning| warning.kind).collect::<Vec<WarningKind>>(), [], "{sample}");
        let changes = Element::parse(&source).changes(&Element::parse(&String::from_utf8(restored).unwrap()));
        assert!(changes.is_empty(), "{sample}: {changes:#?}");
    }
}
