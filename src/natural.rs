//! The order in which people expect names: R2 before R10.

use std::cmp::Ordering;

use serde::Serialize;

/// Text that sorts its runs of digits by value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Natural<'a>(pub &'a str);

impl Natural<'_> {
    /// A longer number is a greater one, once its leading zeros are gone. Words all count as longest.
    fn runs(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.0.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            (if run[0].is_ascii_digit() { digits.len() } else { usize::MAX }, digits)
        })
    }
}

impl Ord for Natural<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.runs().cmp(other.runs()).then_with(|| self.0.cmp(other.0))
    }
}

impl PartialOrd for Natural<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn numbers_sort_by_value_however_long() {
    let sorted = ["", "2", "10", "C1", "R02", "R2", "R2A", "R10", "R99999999999999999999999", "RN1"].map(Natural);
    let mut names = sorted;
    names.reverse();
    names.sort();
    assert_eq!(names, sorted);
}
