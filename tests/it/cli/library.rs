//! The library's views of a board.

use lepconv::{Board, ErrorKind, Format, Position, Side, WriteOptions};

use super::{edited, sample};

#[test]
fn views_are_in_millimetres_from_either_format() {
    let xml = Board::from_bytes(sample().replace("MILLIMETER", "INCH").as_bytes()).unwrap();
    let mut iges = Vec::new();
    xml.write(&mut iges, &WriteOptions::new(Format::Iges)).unwrap();
    for board in [xml, Board::from_bytes(&iges).unwrap()] {
        let r2 = board.components().find(|part| part.ref_des == "R2").unwrap();
        assert_eq!((r2.package, r2.side, r2.at_mm), ("R0603", Side::Top, [228.6, 76.2]));
        let pins: Vec<_> = r2.pins.iter().map(|pin| (pin.number, pin.at_mm, pin.net)).collect();
        assert_eq!(pins, [("1", [209.55, 76.2], Some("S2")), ("2", [247.65, 76.2], Some("GND"))]);
        let ground = board.nets().find(|net| net.name == "GND").unwrap();
        assert_eq!(ground.pins.iter().map(|pin| pin.ref_des).collect::<Vec<_>>(), ["R1", "R2", "R3", "R4"]);
        let hole = board.holes().find(|hole| hole.net == Some("S1")).unwrap();
        assert_eq!((hole.at_mm, hole.diameter_mm, hole.plated, hole.span), ([25.4, 101.6], 7.62, true, Some((1, 3))));
        assert_eq!(board.layers().map(|layer| layer.copper).collect::<Vec<_>>(), [Some(1), Some(2), Some(3), None]);
    }
}

#[test]
fn one_step_can_be_taken_from_a_panel() {
    let panel = "<Step name='panel'><StepRepeat stepRef='grid' x='0' y='0' nx='3' ny='2' dx='20' dy='20'/></Step>";
    let mut board = Board::from_bytes(edited("</CadData>", &format!("{panel}</CadData>")).as_bytes()).unwrap();
    assert_eq!(board.steps().map(|step| step.repeats).collect::<Vec<_>>(), [0, 6]);
    board.keep_step("GRID").unwrap();
    assert_eq!(board.steps().map(|step| step.name).collect::<Vec<_>>(), ["grid"]);
}

#[test]
fn an_error_has_a_kind_and_a_place() {
    let error = Board::from_bytes(edited("</LogisticHeader>", "</Content>").as_bytes()).unwrap_err();
    assert_eq!((error.kind(), error.position(), error.file()), (ErrorKind::Syntax, Position::Line(19), None));
}

#[test]
fn the_public_types_cross_threads() {
    fn shared<T: Send + Sync>(_: &T) {}
    let input = lepconv::Input::from_reader(sample().as_bytes()).unwrap();
    shared(&input);
    shared(&input.read());
}
