//! Objects that are easily taken for others.

use WarningKind::Unrepresentable;

use super::*;

/// A board of one line (D11), then a date (D13) and a number (D15) for a drawing.
fn board_and(rest: &str) -> String {
    format!(
        "{MAP}
         form=27 | 406,6,4Hdate,2,3,10H07/04/1996,3,13Hlast_revision;
         form=27 | 406,4,15Hassembly_number,1,3,2HA7;
         level=1 | 110,0.,0.,0.,1.,0.,0.;
         status=01 | 320,0,4HCARD,1,7,2,,,0,0,2,3,5;
         420,9,0.,0.,0.,1.,,,2,,0,0;
         form=27 | 406,6,4Hdate,2,3,10H01/01/2031,3,13Hlast_revision;
         form=27 | 406,4,16Hschematic_number,1,3,2HS1;
         {rest}"
    )
}

#[test]
fn a_drawing_is_no_part_of_the_product() {
    let board = decoded(&board_and(""));
    let line = "level=1 | 110,5.,5.,0.,9.,5.,0.;";
    let placing = "420,9,50.,0.,0.,2.,,,2,,0,0;";
    for drawing in [
        format!("{line}\n308,0,5HSHEET,1,17,0,2,13,15;\n408,19,0.,0.,0.;"),
        format!("{line}\n308,0,5HSHEET,1,17,0,2,13,5;"),
        format!("{placing}\n308,1,5HSHEET,1,17,0,2,13,15;\n408,19,0.,0.,0.;"),
        format!("{placing}\n308,1,4HVIEW,1,17;\n408,19,0.,0.,0.;\n308,2,5HSHEET,1,21,0,2,13,15;\n408,23,0.,0.,0.;"),
        format!("{line}\n404,0,1,17;"),
    ] {
        let design = warned(&board_and(&drawing), &[Unrepresentable]);
        assert_eq!(&design.names[only_step(&design).name], "CARD", "{drawing}");
        assert_eq!((drawn(&design), design.revised), (drawn(&board), board.revised), "{drawing}");
    }
}

#[test]
fn a_figure_that_a_drawing_shares_stays_on_the_board() {
    let rest = "level=1 | 116,3.,4.,0.;
         status=01 | 308,0,4HLOGO,1,17;
         408,19,0.,0.,0.;
         408,19,70.,0.,0.;
         308,1,5HSHEET,1,23,0,2,13,15;";
    assert_eq!(drawn(&warned(&board_and(rest), &[Unrepresentable]))[1..], [(Shape::Point(point(3.0, 4.0)), "TOP")]);
}

#[test]
fn a_numbered_panel_is_no_drawing() {
    let rest = "420,9,50.,0.,0.,1.,,,2,,0,0;\nform=27 | 406,4,5Hpanel,1,6,1;\n308,1,1HP,1,17,0,3,13,5,19;";
    assert_eq!(decoded(&board_and(rest)).steps.len(), 2);
}

#[test]
fn a_drawing_alone_is_read_unless_it_would_be_copper() {
    let sheet = "form=27 | 406,6,4Hdate,2,3,10H01/01/1999,3,13Hlast_revision;
         form=27 | 406,4,16Hschematic_number,1,3,2HS1;
         level=1 | 116,3.,4.,0.;
         status=01 | 308,0,5HSHEET,1,5,0,2,1,3;";
    assert_eq!(points(&decoded(sheet)), [(3.0, 4.0)]);
    let refusal = try_text(&file(&format!("{sheet}\n{MAP}")), None).unwrap_err();
    assert!(refusal.message().ends_with("only the drawing \"SHEET\""), "{refusal}");
}
