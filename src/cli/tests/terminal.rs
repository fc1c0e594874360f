use crate::cli::terminal::*;

const HOSTILE: &str = "a\u{1b}[2J\u{9b}\u{7f}\u{202e}\n\u{3a9}";

#[test]
fn a_line_holds_no_control_character() {
    assert_eq!(line(HOSTILE), "a\u{fffd}[2J\u{fffd}\u{fffd}\u{fffd}\u{fffd}\u{3a9}\n");
}

#[test]
fn json_keeps_what_it_escapes() {
    let text = clean(&json(&HOSTILE).unwrap());
    assert_eq!(serde_json::from_str::<String>(&text).unwrap(), HOSTILE);
}
