use crate::check::iges::fields::*;

#[test]
fn numbers_have_the_forms_of_the_standard_and_no_others() {
    assert_eq!(number(b"+7"), Field::Integer(7));
    let reals = ["0.", "-.25E2", "1.5D+02", "2E1"].map(|text| number(text.as_bytes()));
    assert_eq!(reals, [0.0, -25.0, 150.0, 20.0].map(Field::Real));
    for text in [".", "1 2", "1.5e3", "1.E", "--1", "1.D999", "NaN", "-"] {
        assert_eq!(number(text.as_bytes()), Field::Malformed, "{text}");
    }
}
