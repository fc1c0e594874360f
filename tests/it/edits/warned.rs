//! Edits that the XML cannot simply take over, and that must not pass in silence.

use super::{DIVIDER, rename, replace_text};
use crate::inline;
use crate::reader::{Element, Iges, Parameter};
use crate::trips::{convert, differences, source, to_lep};

/// Its dashes are 3 mm long.
const DASHED: &str = r#"<LineDesc lineEnd="NONE" lineWidth="1" lineProperty="DASHED"/>"#;

/// The XML that an edited file gives, and the kinds of its warnings.
fn with_warnings(file: &Iges) -> (Element, Vec<String>) {
    let (xml, warnings) = convert(&file.write([',', ';']), "back.xml", &[]);
    (Element::parse(&xml), warnings)
}

/// Changes a word in the protocol's tags.
fn retag(file: &mut Iges, old: &str, new: &str) {
    replace_text(file, |entity| (entity.kind, entity.form) == (406, 27), old, new);
}

#[test]
fn a_changed_unit_is_the_unit_of_the_xml() {
    let stated = source(DIVIDER);
    for original in [stated.replace(r#"<CadHeader units="MILLIMETER"/>"#, "<CadHeader/>"), stated] {
        let mut file = to_lep(&original).file;
        assert_eq!(with_warnings(&file).1, [""; 0]);
        file.global.parameters[14] = Parameter::integer(1);
        file.global.parameters[15] = Parameter::text("IN");
        let iges = file.write([',', ';']);
        let (xml, warnings) = convert(&iges, "back.xml", &[]);
        assert!(xml.contains("<CadHeader units=\"INCH\"") && !xml.contains("units=\"MILLIMETER\""));
        assert!(warnings.iter().any(|warning| warning.contains("edited")), "{warnings:?}");
        assert_eq!(differences(&iges, &xml), [""; 0]);
    }
}

#[test]
fn a_note_that_states_no_unit_is_not_trusted() {
    let mut file = to_lep(&source(DIVIDER)).file;
    let header = file.all(406).find(|(_, note)| note.form == 27 && note.text(2) == "ipc2581:CadHeader").unwrap().0;
    file.edit(header).parameters.splice(6..8, [Parameter::integer(2), Parameter::real(9.0)]);
    assert_eq!(with_warnings(&file).0.values("CadHeader", "units"), ["MILLIMETER"]);
}

#[test]
fn a_net_given_another_function() {
    let listed =
        |class: &str| format!(r#"<LogicalNet name="A"{class}><PinRef componentRef="R1" pin="1"/></LogicalNet>"#);
    // The function stands on the net's joins, of which a pin's own pad is none.
    let pads = inline::on("TOP", &[inline::pad((9.0, 10.0), "A", "1"), inline::pad((5.0, 5.0), "A", "")]);
    for (net, old, new, class) in [
        (listed(""), "signal", "power", "POWER"),
        (listed(r#" netClass="CLK""#), "signal", "ground", "GROUND"),
        (listed(r#" netClass="GROUND""#), "ground", "signal", "SIGNAL"),
        (String::new(), "signal", "ground", "GROUND"),
    ] {
        let mut file = to_lep(&inline::board(&(inline::resistor("X", 0.0) + &net + &pads))).file;
        assert_eq!(with_warnings(&file).1, [""; 0]);
        retag(&mut file, old, new);
        let (back, warnings) = with_warnings(&file);
        assert_eq!((back.values("LogicalNet", "netClass"), &*warnings), (vec![class], &["edited".to_owned()][..]));
        assert_eq!(back.all("LogicalNet")[0].values("PinRef", "pin"), ["1"]);
    }

    let mut file = to_lep(&inline::board(&inline::on("TOP", &[inline::pad((9.0, 10.0), "A", "")]))).file;
    retag(&mut file, "signal", "power");
    assert_eq!(with_warnings(&file).1, ["unrepresentable"], "a LogicalNet needs a pin");
}

#[test]
fn a_net_keeps_its_class_when_its_joins_come_and_go() {
    let net = |name, class, pin| {
        format!(r#"<LogicalNet name="{name}" netClass="{class}"><PinRef componentRef="R1" pin="{pin}"/></LogicalNet>"#)
    };
    let pads = inline::on("TOP", &[inline::pad((5.0, 5.0), "A", ""), inline::pad((20.0, 20.0), "B", "")]);
    let body = inline::resistor("X", 0.0) + &net("A", "GROUND", 1) + &net("B", "CLK", 2) + &pads;
    let mut file = to_lep(&inline::board(&body)).file;
    let flows: Vec<_> = file.all(402).map(|(flow, _)| flow).collect();
    let [a, b] = flows[..] else { panic!("{flows:?}") };
    // A's only join goes to B. Each flow counts its joins in parameter 4, and lists them after its one link.
    let pad = file.edit(a).parameters.remove(11);
    file.edit(b).parameters.insert(11, pad);
    (file.edit(a).parameters[4], file.edit(b).parameters[4]) = (Parameter::integer(0), Parameter::integer(2));
    let pad = file[b].integer(11);
    assert_eq!(file[pad].list(6), [a]);
    file.edit(pad).parameters[7] = Parameter::integer(b);
    let (back, warnings) = with_warnings(&file);
    assert_eq!(back.values("LogicalNet", "netClass"), ["GROUND", "CLK"]);
    assert!(back.values("Set", "net").iter().all(|&net| net == "B"));
    assert_eq!(warnings, ["unrepresentable"], "B's joins now state two functions");
}

#[test]
fn a_pin_moved_with_its_land() {
    let mut file = to_lep(&source(DIVIDER)).file;
    let pin = file.all(132).next().unwrap().0;
    let package = &file[file[pin].integer(14)];
    let land = file.tag(package, "lepconv:pin_drawings").unwrap()[0].parse().unwrap();
    file.edit(land).parameters[2] = Parameter::real(-1.2);
    assert_eq!(with_warnings(&file).1, ["unrepresentable"], "the land alone");
    file.edit(pin).parameters[1] = Parameter::real(-1.2);
    let (back, warnings) = with_warnings(&file);
    assert_eq!((back.all("Pin")[0].values("Location", "x"), warnings), (vec!["-1.2"], vec![]));
}

#[test]
fn inner_layers_exchanged() {
    let mut file = to_lep(&inline::board("")).file;
    let map = file.all(406).find(|(_, property)| property.form == 24).unwrap().0;
    // Each level has four parameters, from the third; the third of those is its physical layer.
    assert_eq!([file[map].integer(9), file[map].integer(13)], [2, 3]);
    file.edit(map).parameters.swap(9, 13);
    file.edit(map).parameters[10] = Parameter::text("Power_3");
    file.edit(map).parameters[14] = Parameter::text("Signal_2");
    assert_eq!(with_warnings(&file).1, ["unrepresentable"]);
}

#[test]
fn a_derived_shape_in_a_figure_changed() {
    let line = format!(r#"<UserSpecial><Line startX="0" startY="0" endX="9" endY="0">{DASHED}</Line></UserSpecial>"#);
    let head = format!(
        r#"<Content><DictionaryUser units="MILLIMETER"><EntryUser id="u">{line}</EntryUser></DictionaryUser></Content>"#
    );
    let placed = inline::set("", r#"<Features><Location x="5" y="5"/><UserPrimitiveRef id="u"/></Features>"#);
    let mut file = to_lep(&inline::file(&head, &inline::step("board", &inline::on("TOP", &[placed])))).file;
    assert_eq!(with_warnings(&file).1, [""; 0]);
    let first_dash = file.all(110).find(|(_, line)| line.real(4) == 3.0).unwrap().0;
    file.edit(first_dash).parameters[4] = Parameter::real(4.0);
    assert_eq!(with_warnings(&file).1, ["unrepresentable"]);
}

#[test]
fn a_shape_blanked_or_shown() {
    let line = format!(r#"<Features><Line startX="0" startY="5" endX="9" endY="5">{}</Line></Features>"#, inline::PEN);
    let body = inline::on("TOP", &[inline::set("A", &line)]) + &inline::on("L2", &[inline::set("", &line)]);
    let original = to_lep(&inline::board(&body)).file;
    assert_eq!(with_warnings(&original).1, [""; 0]);
    // The line on the negative layer is blanked, since it shows no copper.
    let lines: Vec<_> = original.all(110).map(|(number, line)| (number, &line.status[..2])).collect();
    let [(track, "00"), (clearance, "01")] = lines[..] else { panic!("{lines:?}") };
    let mut file = original.clone();
    file.edit(track).status.replace_range(..2, "01");
    assert_eq!(with_warnings(&file).1, ["unrepresentable"]);
    // Its level says that it is no copper, so showing it changes nothing.
    let mut file = original.clone();
    file.edit(clearance).status.replace_range(..2, "00");
    assert_eq!(differences(&original.write([',', ';']), &file.write([',', ';'])), [""; 0]);
}

#[test]
fn a_pin_of_a_derived_package_moved() {
    // The package has no pin 3, so R1 gets a definition of its own that has.
    let body = inline::resistor("X", 0.0) + &inline::on("TOP", &[inline::pad((10.0, 12.0), "A", "3")]);
    let mut file = to_lep(&inline::board(&body)).file;
    assert_eq!(with_warnings(&file).1, [""; 0]);
    let pin = file.all(132).find(|(_, pin)| (pin.real(1), pin.real(2)) == (0.0, 2.0)).unwrap().0;
    file.edit(pin).parameters[2] = Parameter::real(3.0);
    assert_eq!(with_warnings(&file).1, ["unrepresentable"]);
}

#[test]
fn derived_copper_may_follow_its_net_but_not_leave_it() {
    let line = format!(r#"<Features><Line startX="0" startY="5" endX="9" endY="5">{DASHED}</Line></Features>"#);
    let original =
        to_lep(&inline::board(&inline::on("TOP", &[inline::set("A", &line), inline::pad((20.0, 20.0), "B", "")]))).file;
    let first_dash = original.all(110).find(|(_, line)| line.real(4) == 3.0).unwrap().0;

    let mut file = original.clone();
    rename(&mut file, 402, "A", "C");
    assert_eq!(with_warnings(&file).1, [""; 0]);

    let mut file = original.clone();
    file.edit(first_dash).level = 3;
    assert_eq!(with_warnings(&file).1, ["unrepresentable"]);

    // The dash trades places with B's pad, in the flows' lists of joins and in its own back pointer.
    let mut file = original;
    let flows: Vec<_> = file.all(402).map(|(flow, _)| flow).collect();
    let [a, b] = flows[..] else { panic!("{flows:?}") };
    let pad = file[b].integer(10);
    for (entity, old, new) in [(a, first_dash, pad), (b, pad, first_dash), (first_dash, a, b), (pad, b, a)] {
        let slot = file.edit(entity).parameters.iter_mut().skip(7).find(|p| **p == Parameter::integer(old));
        *slot.unwrap() = Parameter::integer(new);
    }
    assert_eq!(with_warnings(&file).1, ["unrepresentable"]);
}

#[test]
fn a_file_whose_root_note_was_emptied_still_lists_its_contents() {
    let mut file = to_lep(&source(DIVIDER)).file;
    let root = file.all(406).find(|(_, note)| note.form == 27 && note.text(2) == "ipc2581:IPC-2581").unwrap().0;
    let parameters = &mut file.edit(root).parameters;
    parameters.truncate(4);
    (parameters[1], parameters[3]) = (Parameter::integer(2), Parameter::integer(0));
    assert_eq!(with_warnings(&file).0.all("StepRef").len(), 1);
}
