//! Keeps a search among many alike things from taking quadratic time.

use std::cell::Cell;

use crate::warning::{Position, WarningKind, Warnings};

/// How many candidates one search looks at. It remembers whether any search had more.
pub struct Bound {
    limit: usize,
    /// What the candidates are, such as "pads at one place".
    subject: &'static str,
    was_reached: Cell<bool>,
}

impl Bound {
    pub fn new(limit: usize, subject: &'static str) -> Self {
        Self { limit, subject, was_reached: Cell::new(false) }
    }

    /// The candidates that the bound allows.
    pub fn take<T>(&self, candidates: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        candidates.enumerate().map_while(|(count, candidate)| self.allows(count).then_some(candidate))
    }

    /// Whether one more may follow `count` others.
    pub fn allows(&self, count: usize) -> bool {
        if count >= self.limit {
            self.was_reached.set(true);
        }
        count < self.limit
    }

    /// Warns if a search was cut short since the last report.
    pub fn report(&self, warnings: &mut Warnings, position: Position) {
        if self.was_reached.take() {
            let subject =
                format_args!("more than {} {}, of which the rest were not compared", self.limit, self.subject);
            warnings.add(WarningKind::Approximated, position, subject);
        }
    }
}
