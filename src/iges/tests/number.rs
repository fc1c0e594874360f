use crate::iges::number::*;

fn spelled(value: f64) -> String {
    let mut text = Vec::new();
    push_real(&mut text, value);
    String::from_utf8(text).unwrap()
}

#[test]
fn reals_are_short_and_have_a_point() {
    let values = [0.0, -2.0, 0.1, 1234.0625, 0.000_000_01, 0.1 + 0.2, 1e-12, -1.5e300];
    let expected = ["0.", "-2.", "0.1", "1234.0625", "0.00000001", "0.30000000000000004", "1.D-12", "-1.5D300"];
    assert_eq!(values.map(spelled), expected);
}

#[test]
fn fields_are_right_justified() {
    for value in (0..30_000).chain([99_999, 1_000_000, 9_999_999, 99_999_999, -1, -9_999_999]) {
        assert_eq!(field(value), format!("{value:>8}").as_bytes());
        assert_eq!(field_value(field(value)), Some(value));
    }
}

#[test]
fn a_field_may_be_blank_or_misplaced_but_not_garbled() {
    let fields = [b"        ", b"12      ", b" 1 2 0 1", b"      1x", b"       :", b"      !1"];
    assert_eq!(fields.map(|field| field_value(*field)), [Some(0), Some(12), Some(1_020_001), None, None, None]);
}
