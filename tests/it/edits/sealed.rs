//! Whatever is changed in a file, the XML changes or a warning says that it does not.

use std::collections::BTreeMap;

use lepconv::{Board, Format, Warning, WarningKind, WriteOptions};

use super::{DIVIDER, change_property, part, rename, replace_text, trace};
use crate::reader::{Entity, Iges, Parameter};
use crate::support::{Scratch, fixtures};
use crate::trips::{source, to_lep};

fn written(file: &[u8], format: Format) -> lepconv::Result<(Vec<u8>, Vec<Warning>)> {
    let mut bytes = Vec::new();
    let warnings = Board::from_bytes(file)?.write(&mut bytes, &WriteOptions::new(format))?;
    Ok((bytes, warnings))
}

fn as_xml(file: &Iges) -> lepconv::Result<(Vec<u8>, Vec<Warning>)> {
    written(file.write([',', ';']).as_bytes(), Format::Xml)
}

/// The subjects of the warnings that say that something was left out.
fn losses(file: &Iges) -> Vec<String> {
    let warnings = as_xml(file).unwrap().1.into_iter();
    warnings
        .filter(|warning| warning.kind == WarningKind::Unrepresentable)
        .flat_map(|warning| warning.subjects)
        .collect()
}

fn is_tag(entity: &Entity) -> bool {
    (entity.kind, entity.form) == (406, 27)
}

fn allow_test_points(file: &mut Iges) {
    replace_text(file, is_tag, "not_allowable_test_point", "allowable_test_point");
}

/// Moves the first `pin1` tag to the next connect point.
fn move_pin_one(file: &mut Iges) {
    let tag = file.all(406).find(|(_, tag)| is_tag(tag) && tag.text(2) == "pin1").unwrap().0;
    let mut pins = file.all(132).skip_while(|(_, pin)| file.tag(pin, "pin1").is_none()).map(|(number, _)| number);
    let (first, second) = (pins.next().unwrap(), pins.next().unwrap());
    drop(pins);
    remove_tag(file, first, "pin1");
    let properties = file[second].list(file[second].properties_at());
    set_properties(file, second, [properties, vec![tag]].concat());
}

fn remove_tag(file: &mut Iges, owner: usize, name: &str) {
    let mut properties = file[owner].list(file[owner].properties_at());
    properties.retain(|&property| !(is_tag(&file[property]) && file[property].text(2) == name));
    set_properties(file, owner, properties);
}

fn set_properties(file: &mut Iges, owner: usize, properties: Vec<usize>) {
    let at = file[owner].properties_at();
    let parameters = &mut file.edit(owner).parameters;
    parameters.resize(at, Parameter::integer(0));
    parameters.extend([properties.len()].into_iter().chain(properties).map(Parameter::integer));
}

#[test]
fn a_test_point_allowed_or_a_pin1_tag_moved_fails_a_strict_conversion() {
    let original = to_lep(&source("demo.xml")).file;
    let edits: [(fn(&mut Iges), _); 2] =
        [(allow_test_points, "test point tag of a pad or via"), (move_pin_one, "pin1 tag")];
    for (edit, words) in edits {
        let mut file = original.clone();
        edit(&mut file);
        let scratch = Scratch::new();
        scratch.write("demo.igs", file.write([',', ';']));
        scratch.run(&["convert", "demo.igs", "--strict"]).exits(1).says(words).says("at entity D");
        scratch.run(&["convert", "demo.igs", "--strict", "--revision", "C", "-o", "c.xml"]).exits(1).says(words);
    }
}

#[test]
fn a_lost_edit_is_found_beside_one_that_is_carried_and_after_the_file_is_written_again() {
    let mut file = to_lep(&source(DIVIDER)).file;
    rename(&mut file, 402, "MID", "TAP");
    move_pin_one(&mut file);
    let lost = "a change to the pin1 tag of a package's pin";
    // The parts' own first pins still have the tag.
    assert_eq!(losses(&file), ["the tag pin1, which the rest of the file contradicts", lost]);
    let (again, _) = written(file.write([',', ';']).as_bytes(), Format::Iges).unwrap();
    assert_eq!(losses(&Iges::parse(str::from_utf8(&again).unwrap())), [lost]);
}

#[test]
fn an_ignored_tag_is_found_beside_an_edit_that_is_carried() {
    let mut file = to_lep(&source(DIVIDER)).file;
    rename(&mut file, 402, "MID", "TAP");
    let hole = file.all(116).next().unwrap().0;
    // The drill's size, where the XML has only the finished one.
    change_property(&mut file, hole, 6, 2, Parameter::real(0.45));
    assert_eq!(losses(&file), ["a property of form 6, which the rest of the file contradicts"]);
}

#[test]
fn an_edit_that_is_carried_hides_no_other() {
    fn via(file: &Iges) -> usize {
        file.all(132).find(|(_, point)| file.tag(point, "standalone_via").is_some()).unwrap().0
    }
    let edits: [(fn(&mut Iges), _); 4] = [
        (|file| file.edit(via(file)).parameters[1] = Parameter::real(22.0), "a detail of a type 132 entity"),
        (|file| file.edit(via(file)).parameters[13] = Parameter::integer(1), "a detail of a type 132 entity"),
        (|file| file.edit(part(file, "R1")).parameters[4] = Parameter::real(1.5), "a detail of a type 420 entity"),
        (|file| remove_tag(file, trace(file), "path"), "the removal of the tag path"),
    ];
    let mut renamed = to_lep(&source(DIVIDER)).file;
    rename(&mut renamed, 402, "MID", "TAP");
    for (edit, loss) in edits {
        let mut file = renamed.clone();
        edit(&mut file);
        assert_eq!(losses(&file), [loss]);
    }
}

#[test]
fn a_tag_is_missed_on_one_of_several_equal_holes() {
    let original = to_lep(&source("demo.xml")).file;
    for (hole, _) in original.all(116).filter(|(_, hole)| original.tag(hole, "thru_hole").is_some()) {
        let mut file = original.clone();
        remove_tag(&mut file, hole, "thru_hole");
        assert_eq!(losses(&file), ["the removal of the tag thru_hole"], "D{hole}");
    }
}

#[test]
fn a_text_that_its_font_cannot_draw_is_reported() {
    let mut file = to_lep(&source("demo.xml")).file;
    rename(&mut file, 212, "R1", "R8");
    assert_eq!(losses(&file), ["glyph '8', which its text's font lacks"]);
}

#[test]
fn edits_that_are_carried_get_no_warning() {
    let edits: [fn(&mut Iges); 7] = [
        |file| rename(file, 402, "MID", "TAP"),
        |file| rename(file, 420, "R1", "R7"),
        |file| rename(file, 406, "TOP", "L1"),
        |file| file.edit(part(file, "R1")).parameters[2] = Parameter::real(12.5),
        |file| file.edit(trace(file)).parameters[5] = Parameter::real(18.0),
        |file| change_property(file, trace(file), 5, 2, Parameter::real(0.5)),
        |file| change_property(file, part(file, "R2"), 9, 5, Parameter::text("RES_3K")),
    ];
    let original = to_lep(&source(DIVIDER)).file;
    for (number, edit) in edits.into_iter().enumerate() {
        let mut file = original.clone();
        edit(&mut file);
        assert_eq!(losses(&file), [""; 0], "edit {number}");
    }
}

#[test]
fn a_file_that_is_only_respelled_or_has_one_more_entity_gets_no_warning() {
    for path in fixtures("xml") {
        let (bytes, _) = written(&std::fs::read(&path).unwrap(), Format::Iges).unwrap();
        let expected = written(&bytes, Format::Xml).unwrap().1;
        let mut file = Iges::parse(str::from_utf8(&bytes).unwrap());
        // A null entity breaks the seal, and changes nothing.
        file.add(Entity::new(0, 0, []));
        assert_eq!(written(file.write(['/', '#']).as_bytes(), Format::Xml).unwrap().1, expected, "{}", path.display());
    }
}

#[test]
fn a_unit_that_makes_every_length_ten_times_as_long_is_an_edit_too() {
    let mut file = to_lep(&source("boards/negative-layers.xml")).file;
    (file.global.parameters[14], file.global.parameters[15]) = (Parameter::integer(10), Parameter::text("CM"));
    assert!(losses(&file).iter().any(|loss| loss.contains("geometry of a shape that was derived")));
}

/// A slightly different value of the same type. A pointer then points to the next entity.
fn altered(parameter: &Parameter) -> Parameter {
    match parameter {
        Parameter::Text(text) => Parameter::text(&format!("{text}x")),
        Parameter::Number(digits) if digits.contains('.') => Parameter::real(digits.parse::<f64>().unwrap() + 0.25),
        Parameter::Number(digits) => Parameter::integer(digits.parse().unwrap_or(0) + 2),
    }
}

#[test]
fn no_parameter_level_or_blank_status_of_any_entity_can_be_changed_in_silence() {
    let original = to_lep(&source(DIVIDER)).file;
    let unchanged = as_xml(&original).unwrap();
    let is_own = |entity: &Entity| is_tag(entity) && entity.text(2).contains(':');
    let mut silent = Vec::new();
    // One entity of each kind will do: the last, since the first are mostly definitions.
    let kind = |entity: &Entity| (entity.kind, entity.form, is_tag(entity).then(|| entity.text(2)));
    let others = original.entities.iter().filter(|(_, entity)| !is_own(entity));
    let chosen: BTreeMap<_, _> = others.map(|(&number, entity)| (kind(entity), (number, entity))).collect();
    for (number, entity) in chosen.into_values() {
        let mut try_out = |what: String, edit: &dyn Fn(&mut Entity)| {
            let mut file = original.clone();
            edit(file.edit(number));
            if as_xml(&file).is_ok_and(|converted| converted == unchanged) {
                silent.push(format!("{what} of D{number}, a {}/{}", entity.kind, entity.form));
            }
        };
        // The pointers to our own properties come after these.
        for index in 1..entity.properties_at().min(entity.parameters.len()) {
            try_out(format!("parameter {index}"), &|entity| {
                entity.parameters[index] = altered(&entity.parameters[index])
            });
        }
        try_out("the level".into(), &|entity| entity.level = entity.level.max(0) + 1);
        try_out("the blank status".into(), &|entity| {
            entity.status.replace_range(..2, if entity.status.starts_with("00") { "01" } else { "00" });
        });
    }
    assert!(silent.is_empty(), "{silent:#?}");
}
