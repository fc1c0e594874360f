use crate::check::protocol::geometry::*;
use crate::geometry::Point;

#[test]
fn a_search_that_is_given_up_is_not_a_pass() {
    // The long sides of a slanted comb never meet, but all their boxes do.
    let comb = |teeth: u16| {
        let tooth = |n| [0.0, 1e4].map(|along| Point::new(along + f64::from(n), along));
        (0..teeth).flat_map(|n| [tooth(n)[usize::from(n % 2)], tooth(n)[usize::from(1 - n % 2)]]).collect()
    };
    assert!(self_contact(comb(100), false, 0.001, 0.02).is_none());
    assert!(matches!(self_contact(comb(1500), false, 0.001, 0.02), Some(Contact::Unknown)));
}
