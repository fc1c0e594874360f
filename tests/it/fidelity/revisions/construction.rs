//! Stack-ups, parts and back drills that an older revision cannot state as C does.

use crate::inline::{board, file, on, resistor, set, step};
use crate::support::Scratch;
use crate::trips::{convert, differences, source};

/// The file in that revision, and every subject of a warning.
fn revised(xml: &str, revision: &str) -> (String, String) {
    let scratch = Scratch::new();
    scratch.write("a.xml", xml).run(&["convert", "a.xml", "-o", "b.xml", "--revision", revision, "--report", "r"]).ok();
    (scratch.text("b.xml"), scratch.text("r").replace("\\\"", "'"))
}

#[track_caller]
fn kept(xml: &str, revision: &str) -> (String, String) {
    let (output, said) = revised(xml, revision);
    assert_eq!(differences(xml, &output), [""; 0], "{revision}");
    (output, said)
}

fn group(name: &str, layers: &[(&str, u32)]) -> String {
    let entry = |(layer, n): &(&str, u32)| {
        format!(r#"<StackupLayer layerOrGroupRef="{layer}" thickness="0.0{n}" sequence="{n}"/>"#)
    };
    format!(r#"<StackupGroup name="{name}">{}</StackupGroup>"#, layers.iter().map(entry).collect::<String>())
}

fn stackup(name: &str, thickness: f64, groups: &str) -> String {
    format!(r#"<Stackup name="{name}" overallThickness="{thickness}">{groups}</Stackup>"#)
}

fn step_on(name: &str, stackup: &str) -> String {
    step(name, "").replace("<Step ", &format!(r#"<Step stackupRef="{stackup}" "#))
}

#[test]
fn the_stackup_that_is_meant_comes_first() {
    for revision in ["B", "iec"] {
        let (xml, _) = kept(&source("board/step-stackupref.xml"), revision);
        assert!(xml.split("overallThickness=").nth(1).unwrap().starts_with("\"0.8\""), "{xml}");
    }
}

#[test]
fn steps_of_two_stackups_keep_them_or_say_so() {
    let stackups = stackup("thick", 2.4, "") + &stackup("thin one", 0.8, "");
    let xml = file("", &(stackups + &step_on("a", "thick") + &step_on("b", "thin one")));
    let (older, said) = revised(&xml, "B");
    assert!(said.contains("Step 'b', which other readers may give stack-up 'thick'"), "{said}");
    for input in [older.clone(), convert(&older, "b.igs", &[]).0] {
        let report = Scratch::new().write("in", input).run(&["report", "stackup", "in"]).ok().stdout;
        assert!(report.contains("0.8") && report.contains("2.4"), "{report}");
    }
    assert!(revised(&older, "C").0.contains(r#"stackupRef="thin_one""#));
    assert!(revised(&xml, "iec").1.contains("Step 'b' with the layers and thickness of stack-up 'thick'"));
}

#[test]
fn layers_keep_the_order_of_their_sequence() {
    let all = group("all", &[("BOTTOM", 3), ("core", 2), ("TOP", 1)]);
    let core = group("core", &[("L2", 2), ("L3", 1)]);
    for stackups in [
        stackup("s", 1.0, &(group("low", &[("BOTTOM", 4), ("L2", 3)]) + &group("high", &[("TOP", 1), ("L3", 2)]))),
        stackup("s", 1.0, &(group("in", &[("L3", 2), ("L2", 3)]) + &group("out", &[("TOP", 1), ("BOTTOM", 4)]))),
        stackup("s", 1.0, &(all.clone() + &core)),
        stackup("other", 0.2, &core) + &stackup("s", 1.0, &all),
    ] {
        for revision in ["B", "iec"] {
            let xml = file("", &(stackups.clone() + &step_on("board", "s"))).replace("PLANE", "SIGNAL");
            let (xml, _) = kept(&xml, revision);
            let report = Scratch::new().write("in", xml).run(&["report", "stackup", "in"]).ok().stdout;
            assert!(["TOP", "L3", "L2", "BOTTOM"].map(|layer| report.find(layer).unwrap()).is_sorted(), "{report}");
        }
    }
}

#[test]
fn a_part_stays_as_deep_as_it_was() {
    let (_, said) = kept(&source("board/embedded-part.xml"), "iec");
    assert!(said.contains("Component that is embedded"), "{said}");
    let part = resistor("A", 0.0);
    let stated = part.replace(r#"layerRef="TOP""#, r#"layerRef="TOP" mountType="EMBEDDED""#);
    let in_cavity = part.replace("\"TOP\"", "\"L3\"").replace("</Component>", r#"<SlotCavityRef id="c"/></Component>"#);
    for (part, revision) in [(&stated, "B"), (&stated, "iec"), (&in_cavity, "B"), (&in_cavity, "iec")] {
        let xml = board(part);
        let changes = differences(&xml, &revised(&xml, revision).0);
        assert!(!changes.iter().any(|change| change.starts_with("flipped")), "{changes:?}");
        assert!(revised(&xml, revision).1.contains("which other readers may"));
    }
}

#[test]
fn a_part_in_the_boms_of_its_board_and_its_panel_keeps_its_name() {
    let bom = |step: &str| {
        let item = r#"<BomItem OEMDesignNumberRef="A" quantity="1"><RefDes name="R1"/></BomItem>"#;
        format!(r#"<Bom name="{step}"><BomHeader><StepRef name="{step}"/></BomHeader>{item}</Bom>"#)
    };
    let panel = step("panel", r#"<StepRepeat stepRef="unit" x="0" y="0" nx="1" ny="1"/>"#);
    let unit = step("unit", &resistor("A", 0.0));
    for steps in [panel.clone() + &unit, unit + &panel] {
        let (xml, said) = revised(&file(&(bom("panel") + &bom("unit")), &steps), "C");
        assert!(!xml.contains("R1_2") && said.contains("a RefDes keeps the name of its twin"), "{xml}{said}");
    }
}

#[test]
fn a_warning_says_what_the_board_loses() {
    let square = r#"<Hole name="h" type="SQUARE" diameter="1" platingStatus="VIA" x="5" y="5"/>"#;
    for (xml, revision, words) in [
        (board(&on("DRILL", &[set("A", square)])), "B", "slot, which loses any back drill"),
        (source("board/backdrill-spec.xml"), "iec", "no hole is back-drilled by it"),
        (source("board/cavity-island.xml"), "iec", "without its depth"),
        (source("board/cutout-on-rout-layer.xml"), "iec", "no longer cut"),
        (source("board/document-part.xml"), "iec", "parts that are not populated"),
    ] {
        let (output, said) = revised(&xml, revision);
        assert!(said.contains(words), "{said}");
        assert!(!differences(&xml, &output).iter().any(|change| change.contains("G1")));
    }
}
