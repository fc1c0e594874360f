//! Files that hold nothing usable, or more than they seem to.

use proptest::prelude::*;

use super::*;
use crate::error::ErrorKind;

#[track_caller]
fn assert_refused(entities: &str, kind: ErrorKind, why: &str) {
    let error = try_text(&file(entities), None).map(|_| ()).unwrap_err();
    assert!(error.kind() == kind && error.message().contains(why), "{error}");
}

/// A point, then `levels` definitions, each of `copies` instances of the one before.
fn nested(levels: usize, copies: usize, base: &str) -> String {
    let mut entities = format!("{base}\n308,0,1HP,1,1;\n");
    for level in 0..levels {
        let inner = 3 + 2 * level * (copies + 1);
        let members: String = (1..=copies).map(|copy| format!(",{}", inner + 2 * copy)).collect();
        entities += &format!("408,{inner},1.,0.,0.;\n").repeat(copies);
        entities += &format!("308,0,,{copies}{members};\n");
    }
    entities
}

#[test]
fn a_file_of_solids_is_refused_with_what_it_holds() {
    assert_refused(
        "186,3,1,0;\nstatus=00010000 | 110;\nstatus=00010000 | 128,0;",
        ErrorKind::Content,
        "only solids; surfaces",
    );
    assert_refused("", ErrorKind::Content, "no board");
}

#[test]
fn cycles_are_refused() {
    for entities in [
        "308,0,1HA,1,3;\n408,5,0.,0.,0.;\n308,0,1HB,1,7;\n408,1,0.,0.,0.;",
        "matrix=3 | 116;\nmatrix=5 | 124;\nmatrix=3 | 124;",
        "102,1,3;\n102,1,3;",
        "116,0.,0.,0.,0,0,1,3;\nform=27 | 406,4,1Hp,1,4,3;",
        "412,3,1.,0.,0.,0.,1,1;\n412,3,1.,0.,0.,0.,1,1;",
    ] {
        assert_refused(entities, ErrorKind::Content, "cycle");
    }
}

#[test]
fn expansion_past_a_limit_is_refused() {
    assert_refused(&nested(9, 10, "116;"), ErrorKind::Limit, "expand to more than");
    assert_refused(&nested(65, 1, "116;"), ErrorKind::Limit, "nested more than 64");
    assert_refused("116;\n412,1,1.,0.,0.,0.,1000,1000,1.,1.;", ErrorKind::Limit, "1000000 copies");
    assert_refused("116,2.E12;", ErrorKind::Limit, "larger than");
    let doubling: String = (0..40).map(|n| format!("102,2,{0},{0};\n", 2 * n + 1)).collect();
    assert_refused(
        &format!("form=63 | 106,1,60,0.{};\n{doubling}", ",0.,0.,1.,1.,2.,0.".repeat(20)),
        ErrorKind::Limit,
        "vertices",
    );
    assert_eq!(decoded(&nested(64, 1, "116;")).figures.len(), 65);
}

#[test]
fn a_dangling_pointer_costs_only_its_entity() {
    let design =
        warned("408,99,0.,0.,0.;\nmatrix=98 | 116;\n116,1.,1.,0.,0,0,1,77;", &[WarningKind::DanglingReference]);
    assert_eq!(points(&design), [(1.0, 1.0)]);
}

/// An entity of a type that is decoded, with small numbers that often point to others.
fn any_entity() -> impl Strategy<Value = String> {
    let kinds = [
        "100", "102", "104", "106/11", "106/63", "108/1", "110", "112", "116", "124", "125", "125/2", "126", "132",
        "132", "212", "230", "308", "308", "320", "322/1", "402/1", "402/18", "406/1", "406/2", "406/5", "406/6",
        "406/9", "406/24", "406/27", "408", "408", "412", "414", "420", "420", "422",
    ];
    let values = prop::collection::vec(prop::sample::select(&[0, 0, 0, 1, 1, 1, 1, 2, 3, 3, 5, 7, 9, 11][..]), 24);
    (prop::sample::select(kinds.to_vec()), values, 0..3, 0..2).prop_map(|(kind, values, level, hierarchy)| {
        let (kind, form) = kind.split_once('/').unwrap_or((kind, "0"));
        let values: String = values.iter().map(|value| format!(",{value}")).collect();
        format!("form={form} level={level} status={hierarchy} | {kind}{values}{};\n", ",0".repeat(40))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(2581), ..ProptestConfig::default() })]

    #[test]
    fn a_tangle_of_entities_is_refused_or_survives_encoding(entities in prop::collection::vec(any_entity(), 6..12)) {
        if let Err(error) = try_text(&file(&entities.concat()), None) {
            prop_assert!(matches!(error.kind(), ErrorKind::Content | ErrorKind::Limit), "{error}");
        }
    }
}

#[test]
fn a_table_is_measured_only_against_a_table_definition() {
    warned("116,0.,0.,2.E9;\nstructure=-1 | 422,1.;", &[WarningKind::BadEntity]);
}

#[test]
fn loose_properties_are_gathered_once() {
    let properties: String = (0..8000).map(|n| format!("form=27 | 406,4,1Hp,1,1,{n};\n")).collect();
    let design = decoded(&format!("116,0.,0.,0.;\n{properties}"));
    assert_eq!(design.properties.members(design.file_properties).len(), 8000);
}

#[test]
fn only_so_many_files_are_referenced() {
    let folder = tempfile::tempdir().unwrap();
    let mut entities = String::new();
    for n in 0..=crate::limits::REFERENCED_FILES {
        std::fs::write(folder.path().join(format!("{n:04}.igs")), file("116,0.,0.,0.;")).unwrap();
        entities += &format!("form=1 | 416,4H{n:04};\n408,{},0.,0.,0.;\n", 4 * n + 1);
    }
    let error = try_text(&file(&entities), Some(folder.path())).map(drop).unwrap_err();
    assert!(error.message().contains("more than 1000 files"), "{error}");
}

#[test]
fn labels_that_pile_up_on_one_land_meet_a_limit() {
    let points: String = (0..8000).map(|n| format!("132,0.,0.,0.,1,2,1,4H{n:04};\n")).collect();
    assert_refused(&format!("form=1 | 125,0.,0.,1.;\n{points}"), ErrorKind::Limit, "expand past");
}
