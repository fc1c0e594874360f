use proptest::prelude::*;

use crate::decimal::{Short, parse_start};

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(5000) })]

    #[test]
    fn numbers_are_read_as_the_standard_library_reads_them(
        number in r"-?[0-9]{1,10}(\.[0-9]{0,12})?(E-?[0-9])?",
        rest in r#"|"|"/>  <PolyStep|,1\.5,2\.25,3|:1234567|é12345678"#,
    ) {
        let (value, length) = parse_start(format!("{number}{rest}").as_bytes()).unwrap();
        prop_assert_eq!((value.to_bits(), length), (number.parse::<f64>().unwrap().to_bits(), number.len()));
    }

    #[test]
    fn short_numbers_are_spelled_as_the_standard_library_spells_them(number in r"[0-9]{1,7}(\.[0-9]{1,8})?") {
        let (value, mut text) = (number.parse::<f64>().unwrap(), Vec::new());
        Short::of(value).unwrap().push(&mut text, false);
        prop_assert_eq!(String::from_utf8(text).unwrap(), value.to_string());
    }
}

#[test]
fn what_has_no_digits_is_no_number() {
    for text in ["", "-", ".", "-.", "x1"] {
        assert_eq!(parse_start(text.as_bytes()), None, "{text}");
    }
}
