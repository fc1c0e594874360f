use crate::mcad::step::records::{Real, Text};

#[test]
fn a_real_has_a_point_and_a_capital_exponent() {
    let spelled = [1.0, -0.0, 0.035, 1e-7, -2.5e-9, 1e21].map(|value| Real(value).to_string());
    assert_eq!(spelled, ["1.0", "0.0", "0.035", "1.E-7", "-2.5E-9", "1.E21"]);
}

#[test]
fn text_cannot_end_its_string_or_start_a_directive() {
    assert_eq!(Text("a');#1=X('\\X2\\").to_string(), r"'a'');#1=X(''\\X2\\'");
    assert_eq!(Text("Ω\n𝛀").to_string(), r"'\X2\03A9\X0\\X2\000A\X0\\X4\0001D6C0\X0\'");
}
