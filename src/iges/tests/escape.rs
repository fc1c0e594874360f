use crate::iges::escape::*;

#[test]
fn any_text_is_spelled_in_printable_ascii_and_read_back() {
    for (text, spelled) in [
        (r"C:\boards\X", r"C:\boards\X"),
        ("5 µΩ", r"5 \X2\00B503A9\X0\"),
        ("a\n😀b", r"a\X2\000AD83DDE00\X0\b"),
        (r"\X2\0041\X0\", r"\X2\005C\X0\X2\0041\X0\"),
        ("\\X2é", r"\X2\005C\X0\X2\X2\00E9\X0\"),
    ] {
        assert_eq!(escaped(text), spelled);
        let mut back = String::new();
        push_unescaped(spelled, &mut back);
        assert_eq!(back, text);
    }
}
