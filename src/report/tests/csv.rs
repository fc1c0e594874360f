use crate::report::csv::{Reader, field};
use crate::report::sheet::Cell;

fn shown(text: &str) -> String {
    field(Cell::text(text), Reader::Spreadsheet)
}

#[test]
fn an_importer_gets_exact_text_but_for_formulas() {
    for text in ["0402", "1E5", "4.70", "1-2", "TRUE", "'quoted", "-5"] {
        assert_eq!(field(Cell::text(text), Reader::Importer), text);
    }
    for text in ["=1+1", " =A1", "-RESET", "+A1", "@SUM(A1)", "-inf", "-1+cmd|x"] {
        assert_eq!(field(Cell::text(text), Reader::Importer), format!("'{text}"));
    }
}

#[test]
fn what_a_spreadsheet_would_change_is_marked_as_text() {
    let formulas = ["=1+1", " =A1", "+3V3", "-RESET", "@SUM(A1)", "'quoted"];
    let numbers = ["0402", "1E5", "1,5e3", "4.70", "1-2", "3/4", "5%", "(1)", "885012205037"];
    for text in formulas.into_iter().chain(numbers).chain(["DEC1", "1-Mar", "10 A", "True"]) {
        assert_eq!(shown(text), format!("'{text}"));
    }
}

#[test]
fn other_text_is_left_alone() {
    for text in ["", "0", "12", "R1", "E5", "A1", "10k", "100µF", "3V3", "SOT-23", "MAY", "N/C", "NaN"] {
        assert_eq!(shown(text), text);
    }
}

#[test]
fn control_characters_reach_neither_terminal_nor_formula() {
    assert_eq!(shown("\t=1\r\n\u{1b}[2J"), "' =1  \u{fffd}[2J");
}
