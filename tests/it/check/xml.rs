//! The rules for IPC-2581.

use lepconv::Position;

use super::{BOARD, Case, assert_cases, case, check, edited, rules};

pub const CASES: &[Case] = &[
    case("xml-checksum", &[("</IPC-2581>", "</IPC-2581>AAAAAAAAAAAAAAAAAAAAAA==")], "changed or damaged"),
    case("xml-syntax", &[("comment=\"First\"", "comment=\"R & D\"")], "&"),
    case("xml-encoding", &[("encoding=\"UTF-8\"", "encoding=\"EUC-JP\""), ("First", "5 €")], "not EUC-JP"),
    case("xml-missing", &[(" mountType=\"SMT\"", "")], "mountType"),
    case("xml-missing", &[("<Datum x=\"0\" y=\"0\"/>", "")], "Datum"),
    case("xml-unexpected", &[("<Datum ", "<Datum z=\"0\" ")], "z"),
    case("xml-unexpected", &[("<!-- TOP -->", "<Datum x=\"0\" y=\"0\"/>")], "Datum"),
    case(
        "xml-order",
        &[("<StepRef name=\"board\"/>", ""), ("</Content>", "<StepRef name=\"board\"/></Content>")],
        "StepRef",
    ),
    case("xml-value", &[("side=\"INTERNAL\"", "side=\"INNER\"")], "INNER"),
    case("xml-name", &[("revision=\"C\"", "revision=\"B\""), ("<Set net=\"A\">", "<Set net=\"A (1)\">")], "A (1)"),
    case("xml-reference", &[("id=\"VIA\"><Circle", "id=\"DOT\"><Circle")], "\"VIA\" (2 uses)"),
    case("xml-reference", &[("layerRef=\"BOTTOM\">", "layerRef=\"BACK\">")], "BACK"),
    case("xml-outside-reference", &[("componentRef=\"R2\"", "componentRef=\"R3\"")], "R3"),
    case("xml-duplicate", &[("refDes=\"R2\"", "refDes=\"R1\"")], "\"R1\" is also at line 44"),
    case("xml-duplicate", &[("EntryStandard id=\"ANTIPAD\"", "EntryStandard id=\"PAD\"")], "PAD"),
    case("xml-open-contour", &[("<PolyStepSegment x=\"0\" y=\"0\"/>", "")], "ends 20 from its start"),
    case(
        "xml-pin-off-pad",
        &[("<Location x=\"20\" y=\"10\"/>", "<Location x=\"20\" y=\"10.7\"/>")],
        "R2.1 is 0.700 mm",
    ),
    case("xml-unknown-pin", &[("componentRef=\"R2\" pin=\"2\"", "componentRef=\"R2\" pin=\"9\"")], "9"),
    case(
        "xml-net-conflict",
        &[(
            "<LayerFeature ",
            "<LogicalNet name=\"C\"><PinRef componentRef=\"R1\" pin=\"1\"/></LogicalNet><LayerFeature ",
        )],
        "R1 pin 1",
    ),
];

#[test]
fn the_board_is_sound() {
    let report = check(BOARD);
    assert!(report.findings().is_empty() && report.skipped().is_empty(), "{report}");
}

#[test]
fn each_edit_breaks_its_rule() {
    assert_cases(CASES, |case| edited(BOARD, case.edits));
}

#[test]
fn a_role_of_the_iec_form_is_known_by_its_name() {
    let report = check(crate::trips::convert(BOARD, "board.xml", &["--revision", "iec"]).0);
    assert!(!rules(&report).contains(&"xml-outside-reference"), "{report}");
}

#[test]
fn a_finding_gives_its_line() {
    let report = check(edited(BOARD, &[("side=\"INTERNAL\"", "side=\"INNER\"")]));
    assert_eq!((rules(&report), report.findings()[0].position), (vec!["xml-value"], Position::Line(30)));
}

#[test]
fn a_pin_anywhere_on_its_pad_is_on_it() {
    let report = check(edited(BOARD, &[("<Location x=\"20\" y=\"10\"/>", "<Location x=\"20\" y=\"10.4\"/>")]));
    assert_eq!(rules(&report), [""; 0]);
}
