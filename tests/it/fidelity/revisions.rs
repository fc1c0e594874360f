//! `--revision` writes the same board.

mod construction;
mod generated;
mod oddities;

use crate::trips::{convert, differences, source};

/// A fixture in a revision, which must be the same board but for the designators in its BOM, and the kinds of the warnings.
#[track_caller]
fn revised(name: &str, revision: &str) -> (String, Vec<String>) {
    let xml = source(&format!("board/{name}.xml"));
    let (revised, warnings) = convert(&xml, "revised.xml", &["--revision", revision]);
    let changes = differences(&xml, &revised);
    assert!(changes.iter().all(|change| change.ends_with(" designators")), "{changes:?}");
    (revised.lines().map(str::trim).collect::<String>().replace('"', "'"), warnings)
}

#[test]
fn a_pad_gets_the_shape_of_its_padstack() {
    for revision in ["C", "B", "iec"] {
        let (xml, _) = revised("pad-shape-from-padstack", revision);
        assert!(xml.contains("<Location x='10' y='10'/><RectCenter width='2' height='1'/></Pad>"), "{xml}");
    }
}

#[test]
fn parts_of_one_name_get_two_and_keep_their_bom_items() {
    for revision in ["C", "B"] {
        let (xml, warnings) = revised("duplicate-refdes", revision);
        for (name, part) in [("R1", "A"), ("R1_2", "B")] {
            assert!(xml.contains(&format!("refDes='{name}' packageRef='P' part='{part}'")), "{xml}");
            assert!(
                xml.contains(&format!("Ref='{part}' quantity='1' category='ELECTRICAL'><RefDes name='{name}'")),
                "{xml}"
            );
        }
        assert!(warnings.contains(&"renamed".into()));
    }
}

#[test]
fn the_bom_follows_the_parts_whatever_its_order() {
    let xml = source("board/duplicate-refdes.xml");
    let exchanged =
        xml.replace("part=\"A\"", "part=\"C\"").replace("part=\"B\"", "part=\"A\"").replace("part=\"C\"", "part=\"B\"");
    let listed_once: String = xml.lines().filter(|line| !line.contains("OEMDesignNumberRef=\"B\"")).collect();
    for xml in [exchanged, listed_once] {
        let (revised, _) = convert(&xml, "revised.xml", &["--revision", "C"]);
        let changes = differences(&xml, &revised);
        assert!(changes.iter().all(|change| change.ends_with(" designators")), "{changes:?}");
        assert_eq!(revised.matches("<RefDes name=\"R1_2\"").count(), 1);
    }
}

#[test]
fn slots_of_one_name_get_two_where_the_schema_has_a_key() {
    let (xml, warnings) = revised("slots-of-one-name", "C");
    assert!(xml.contains("<SlotCavity name='s' ") && xml.contains("<SlotCavity name='s_2' "), "{xml}");
    assert!(warnings.contains(&"renamed".into()));
    assert_eq!(revised("slots-of-one-name", "B").0.matches("<SlotCavity name='s' ").count(), 2);
}
