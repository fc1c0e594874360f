//! Reports show `Q1` where KiCad 8 writes `CMP:Q1`.

use super::{fields, report};
use crate::support::Scratch;
use crate::trips::{convert, source};

#[test]
fn reports_show_the_names_that_people_use() {
    let xml = source("boards/kicad8.xml");
    let nets = &report(&xml, &["netlist", "--json"]).ok().json()["nets"];
    assert_eq!(nets[0]["net"], "A");
    assert_eq!(fields(&nets[0]["pins"], &["designator", "pin"]), ["Q1 1", "Q2 1"]);
    assert!(report(&xml, &["netlist", "--format", "ipc-d-356"]).ok().stdout.contains("A                Q1    -1   "));
    for kind in ["bom", "placement", "drill", "stackup"] {
        let csv = report(&xml, &[kind]).ok().stdout;
        assert!(!["CMP:", "KI:", "PKG:", "REF:", "LAYER:", "BOARD:"].iter().any(|word| csv.contains(word)), "{csv}");
    }
    assert!(convert(&xml, "again.xml", &[]).0.contains(r#"refDes="CMP:Q1""#));
}

#[test]
fn an_option_takes_either_spelling() {
    let scratch = Scratch::new();
    scratch.write("board.xml", source("boards/kicad8.xml"));
    let picture =
        |layer| scratch.run(&["view", "board.xml", "-o", "-", "--format", "svg", "--layers", layer]).ok().stdout;
    assert_eq!(picture("top"), picture("LAYER:top"));
    assert_ne!(picture("top"), picture("bottom"));
}

#[test]
fn a_colon_in_one_name_is_no_habit() {
    let xml = super::case("document-part").replace("G1", "CMP:G1");
    assert_eq!(report(&xml, &["placement", "--json"]).ok().json()["parts"][0]["designator"], "CMP:G1");
}
