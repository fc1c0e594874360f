use crate::fab::grid::Nanometres;

#[test]
fn a_length_always_has_a_decimal_point_and_no_exponent() {
    let shown = [1.0, -0.5, 0.000_001, 1_234.567_89, -0.000_000_1].map(|mm| Nanometres::of(mm).to_string());
    assert_eq!(shown, ["1.0", "-0.5", "0.000001", "1234.56789", "0.0"]);
}

#[test]
fn noise_does_not_decide_which_way_half_a_step_goes() {
    for noise in [-1e-12, 0.0, 1e-12] {
        assert_eq!([1.0, -1.0].map(|sign| Nanometres::of(sign * 10.000_000_5 + noise).0), [10_000_001, -10_000_001]);
    }
}
