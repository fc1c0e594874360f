//! A fact has one home: what is changed in the IGES file changes in the XML, and `diff` reports just that.

mod sealed;
mod warned;

use crate::boards::plated;
use crate::inline;
use crate::reader::{Element, Entity, Iges, Parameter};
use crate::trips::{differences, source, to_lep, to_xml};

const DIVIDER: &str = "boards/divider.xml";

/// Asserts that an edit of the IGES file has the effect of these replacements in the XML.
#[track_caller]
fn assert_edit(edit: impl Fn(&mut Iges), replacements: &[(&str, &str)], reported: &[&str]) {
    let expected = replacements.iter().fold(source(DIVIDER), |xml, (old, new)| {
        assert!(xml.contains(old), "{old}");
        xml.replace(old, new)
    });
    let changes = Element::parse(&expected).changes(&edited(edit, reported));
    assert!(changes.is_empty(), "{changes:#?}");
}

/// The XML after an edit. `diff` must report the same against it as against the IGES file.
#[track_caller]
fn edited(edit: impl Fn(&mut Iges), reported: &[&str]) -> Element {
    let original = source(DIVIDER);
    let mut file = to_lep(&original).file;
    edit(&mut file);
    let back = to_xml(&file, &[]);
    assert_eq!(differences(&original, &file.write([',', ';'])), reported, "against the IGES file");
    assert_eq!(differences(&original, &back), reported, "against the XML");
    Element::parse(&back)
}

fn part(file: &Iges, name: &str) -> usize {
    file.all(420).find(|(_, instance)| instance.text(9) == name).unwrap().0
}

/// The trace from R2 to the via.
fn trace(file: &Iges) -> usize {
    file.all(110).find(|(_, line)| line.real(5) == 15.0).unwrap().0
}

/// Gives an entity a changed copy of a property, which others may share.
fn change_property(file: &mut Iges, owner: usize, form: usize, index: usize, value: Parameter) {
    let at = file[owner].properties_at();
    let slot = at + 1 + file[owner].list(at).iter().position(|&property| file[property].form == form).unwrap();
    let mut property = file[file[owner].integer(slot)].clone();
    property.parameters[index] = value;
    file.edit(owner).parameters[slot] = Parameter::integer(file.add(property));
}

/// Changes a string in the entities of one type, save those that only lepconv understands.
fn rename(file: &mut Iges, kind: usize, old: &str, new: &str) {
    replace_text(file, |entity| entity.kind == kind && entity.form != 27, old, new);
}

fn replace_text(file: &mut Iges, within: impl Fn(&Entity) -> bool, old: &str, new: &str) {
    let entities = file.entities.values_mut().filter(|entity| within(entity));
    for parameter in entities.flat_map(|entity| &mut entity.parameters).filter(|p| **p == Parameter::text(old)) {
        *parameter = Parameter::text(new);
    }
}

#[test]
fn a_part_moved() {
    let edit = |file: &mut Iges| file.edit(part(file, "R1")).parameters[2] = Parameter::real(12.5);
    assert_edit(edit, &[(r#"<Location x="10" y="10"/>"#, r#"<Location x="12.5" y="10"/>"#)], &["part-moved R1"]);
}

#[test]
fn a_part_turned() {
    let edit = |file: &mut Iges| {
        let (sin, cos) = 30_f64.to_radians().sin_cos();
        let rows = [cos, -sin, 0.0, 0.0, sin, cos, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];
        file.edit(part(file, "R2")).matrix = file.add(Entity::new(124, 0, rows.map(Parameter::real)));
    };
    let turn = |degrees| format!("<Xform rotation=\"{degrees}\"/>\n          <Location x=\"20\" y=\"10\"/>");
    assert_edit(edit, &[(&turn(90), &turn(30))], &["part-turned R2"]);
}

#[test]
fn a_part_renamed() {
    assert_edit(|file| rename(file, 420, "R1", "R7"), &[("\"R1\"", "\"R7\"")], &["part-renamed R7"]);
}

#[test]
fn a_part_deleted() {
    let edit = |file: &mut Iges| {
        let instance = part(file, "R2");
        let gone = [file[instance].list(11), vec![instance]].concat();
        // The board counts its members, and a flow its connect points, in parameter 3.
        for list in
            file.entities.values_mut().filter(|entity| matches!((entity.kind, entity.form), (320, _) | (402, 18)))
        {
            let (first, count) = (if list.kind == 320 { 4 } else { 10 + list.integer(2) }, list.integer(3));
            let kept: Vec<_> = (first..first + count).map(|n| list.integer(n)).filter(|n| !gone.contains(n)).collect();
            list.parameters[3] = Parameter::integer(kept.len());
            list.parameters.splice(first..first + count, kept.into_iter().map(Parameter::integer));
        }
        gone.iter().for_each(|&number| *file.edit(number) = Entity::new(0, 0, []));
    };
    let back = edited(edit, &["part-removed R2", "bom-line-changed RES_2K designators"]);
    assert_eq!(back.values("Component", "refDes"), ["R1"]);
    assert!(!back.values("PinRef", "componentRef").contains(&"R2"));
    assert_eq!(back.all("Pad").len(), 6);
}

#[test]
fn a_part_number_changed() {
    let edit = |file: &mut Iges| change_property(file, part(file, "R2"), 9, 5, Parameter::text("RES_3K"));
    let original = source(DIVIDER);
    let mut file = to_lep(&original).file;
    edit(&mut file);
    let back = to_xml(&file, &[]);
    let document = Element::parse(&back);
    let line = |item: &Element| {
        format!("{} {}", item.attributes["OEMDesignNumberRef"], item.values("RefDes", "name").join(" "))
    };
    assert_eq!(
        document.all("BomItem").into_iter().map(line).collect::<Vec<_>>(),
        ["RES_1K R1", "RES_2K ", "RES_3K R2"]
    );
    assert_eq!(document.values("BomItem", "quantity"), ["1", "0", "1"]);
    let reported = differences(&original, &back);
    assert_eq!(reported[0], "part-number-changed R2");
    assert!(reported[1..].iter().all(|line| line.starts_with("bom-line")), "{reported:?}");
    assert_eq!(differences(&original, &file.write([',', ';'])), reported);
}

#[test]
fn a_vendor_part_number_changed() {
    let mut file = to_lep(&source(DIVIDER)).file;
    rename(&mut file, 406, "PLH-102", "PLH-103");
    let back = Element::parse(&to_xml(&file, &[]));
    let chosen = back.all("AvlVmpn").into_iter().filter(|entry| entry.values("AvlVmpn", "chosen") == ["true"]);
    assert_eq!(chosen.flat_map(|entry| entry.values("AvlMpn", "name")).collect::<Vec<_>>(), ["PLH-103"]);
}

#[test]
fn a_net_renamed() {
    assert_edit(|file| rename(file, 402, "MID", "TAP"), &[("\"MID\"", "\"TAP\"")], &["net-renamed TAP"]);
}

#[test]
fn a_layer_renamed() {
    let replacements =
        [("name=\"TOP\"", "name=\"L1\""), ("Ref=\"TOP\"", "Ref=\"L1\""), ("Layer=\"TOP\"", "Layer=\"L1\"")];
    assert_edit(|file| rename(file, 406, "TOP", "L1"), &replacements, &["layer-renamed L1"]);
}

#[test]
fn a_trace_lengthened() {
    let edit = |file: &mut Iges| file.edit(trace(file)).parameters[5] = Parameter::real(18.0);
    assert_edit(edit, &[("endY=\"15\"", "endY=\"18\"")], &["artwork-added TOP"]);
}

#[test]
fn a_trace_widened() {
    let back = edited(|file| change_property(file, trace(file), 5, 2, Parameter::real(0.5)), &["artwork-added TOP"]);
    let widths: Vec<_> = back.all("Line").iter().flat_map(|line| line.values("LineDesc", "lineWidth")).collect();
    assert_eq!(widths, ["0.25", "0.5"]);
}

#[test]
fn a_hole_enlarged() {
    let edit = |file: &mut Iges| {
        let hole = file.all(116).next().unwrap().0;
        change_property(file, hole, 6, 2, Parameter::real(0.5));
        change_property(file, hole, 6, 3, Parameter::real(0.5));
    };
    let mut file = to_lep(&source(DIVIDER)).file;
    edit(&mut file);
    let back = to_xml(&file, &[]);
    assert_eq!(Element::parse(&back).values("Hole", "diameter"), ["0.5"]);
    assert!(matches!(&differences(&source(DIVIDER), &back)[..], [only] if only.starts_with("hole-changed")));
}

#[test]
fn a_hole_made_blind() {
    let hole = r#"name="h" diameter="0.3" platingStatus="VIA" x="9" y="9""#;
    let in_stack =
        format!(r#"<PadStack><LayerHole {hole}><Span fromLayer="TOP" toLayer="BOTTOM"/></LayerHole></PadStack>"#);
    for body in [inline::on("DRILL", &[inline::set("", &format!("<Hole {hole}/>"))]), in_stack] {
        let mut file = to_lep(&inline::board(&body)).file;
        let hole = file.all(116).next().unwrap().0;
        change_property(&mut file, hole, 6, 6, Parameter::integer(3));
        for options in [&[][..], &["--revision", "C"]] {
            assert_eq!(to_lep(&to_xml(&file, options)).holes(), [plated((9.0, 9.0), 0.3, (1, 3))]);
        }
    }
}

#[test]
fn a_pin_keeps_its_net_when_its_pad_goes() {
    let pad = inline::on("TOP", &[inline::pad((9.0, 10.0), "A", "1")]);
    let hole = inline::on("DRILL", &[inline::hole((20.0, 20.0), "", "NONPLATED")]);
    let mut file = to_lep(&inline::board(&(inline::resistor("X", 0.0) + &pad + &hole))).file;
    assert!(Element::parse(&to_xml(&file, &[])).all("LogicalNet").is_empty());
    let site_at = |x| file.all(408).find(|(_, site)| site.real(2) == x).unwrap().0;
    let (pad, hole) = (site_at(9.0), site_at(20.0));
    file.edit(pad).parameters[1] = file[hole].parameters[1].clone();
    let back = Element::parse(&to_xml(&file, &[]));
    assert_eq!([back.values("LogicalNet", "name"), back.values("PinRef", "pin")], [["A"], ["1"]]);
}

#[test]
fn a_figure_within_a_figure_scaled() {
    let mut file = to_lep(&source("shapes/user-special.xml")).file;
    let nested = file.all(408).next().unwrap().0;
    file.edit(nested).parameters[5] = Parameter::real(2.0);
    // The key's bar stood upright from y = 22 to 26, 1 mm wide. It now runs from 24 to 32, 2 mm wide.
    to_lep(&to_xml(&file, &[])).layer("NESTED").solid(&[(10.9, 31.9)]).clear(&[(10.0, 23.0), (11.1, 28.0)]);
}

#[test]
fn a_level_given_another_function() {
    let mask = r#"<Layer name="M" layerFunction="SOLDERMASK" side="TOP" polarity="POSITIVE"/>"#;
    let mut file = to_lep(&inline::file("", &(mask.to_owned() + &inline::step("board", "")))).file;
    rename(&mut file, 406, "Solder_Mask_T", "Silkscreen_B");
    let back = Element::parse(&to_xml(&file, &[]));
    let layer = back.all("Layer").pop().unwrap();
    assert_eq!([&layer.attributes["layerFunction"], &layer.attributes["side"]], ["SILKSCREEN", "BOTTOM"]);
}

#[test]
fn copper_added_on_a_negative_layer() {
    let antipad = inline::on("L2", &[inline::pad((9.0, 9.0), "", "")]);
    let mut file = to_lep(&inline::board(&antipad)).file;
    // A disc of 0.5 mm in the antipad, on level 2.
    let disc = [9.0, 9.0, 0.5, 0.0, 0.0].map(Parameter::real).into_iter().chain([Parameter::integer(0)]);
    let disc = file.add(Entity::new(125, 1, disc));
    file.edit(disc).level = 2;
    let board = file.all(320).last().unwrap().0;
    let board = file.edit(board);
    board.parameters[3] = Parameter::integer(board.integer(3) + 1);
    board.parameters.insert(4, Parameter::integer(disc));
    to_lep(&to_xml(&file, &[])).layer("L2").solid(&[(9.0, 9.0), (20.0, 20.0)]).clear(&[(9.4, 9.4)]);
}
