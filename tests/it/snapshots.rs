//! Whole files, so that any change in what lepconv writes is seen and approved.

use crate::reader::Iges;
use crate::trips::{bare, convert, source, to_xml};

fn iges(fixture: &str) -> String {
    convert(&source(fixture), "board.igs", &[]).0
}

/// A release should not change the snapshots.
fn without_version(text: &str) -> String {
    text.replace(env!("CARGO_PKG_VERSION"), "x.y.z")
}

#[test]
fn to_iges() {
    for (name, fixture) in [("divider_iges", "boards/divider.xml"), ("panels_iges", "boards/nested-panels.xml")] {
        insta::assert_snapshot!(name, without_version(&iges(fixture)));
    }
}

#[test]
fn back_to_xml() {
    let divider = Iges::parse(&iges("boards/divider.xml"));
    insta::assert_snapshot!("divider_restored", to_xml(&divider, &[]));
    insta::assert_snapshot!("divider_from_standard_entities", without_version(&to_xml(&bare(&divider), &[])));
    let iec = Iges::parse(&iges("boards/iec-61182-2.cvg"));
    insta::assert_snapshot!("iec_as_revision_c", without_version(&to_xml(&iec, &["--revision", "C"])));
}
