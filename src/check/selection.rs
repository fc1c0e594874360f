//! Which rules a check applies.

use std::collections::BTreeSet;

use super::rules::{Group, Rule};
use crate::error::{Error, ErrorKind, Result};
use crate::warning::Position;

/// A set of rules. The default is all of them.
#[derive(Clone, Debug)]
pub struct Selection(BTreeSet<Rule>);

impl Default for Selection {
    fn default() -> Self {
        Self::of(Rule::ALL.iter().copied())
    }
}

impl Selection {
    pub(super) fn of(rules: impl IntoIterator<Item = Rule>) -> Self {
        Self(rules.into_iter().collect())
    }

    /// The rules that `only` names, or all if it is empty, less those that `ignore` names.
    pub fn named(only: &[String], ignore: &[String]) -> Result<Self> {
        let chosen = if only.is_empty() { Self::default().0 } else { rules_named(only)? };
        let left = &chosen - &rules_named(ignore)?;
        if left.is_empty() {
            return Err(Error::new(
                ErrorKind::Options,
                Position::File,
                "every rule is ignored, so nothing could be found",
            ));
        }
        Ok(Self(left))
    }

    pub(super) fn remove(&mut self, rule: Rule) {
        self.0.remove(&rule);
    }

    pub(super) fn has(&self, rule: Rule) -> bool {
        self.0.contains(&rule)
    }

    pub(super) fn has_any_of(&self, group: Group) -> bool {
        self.0.iter().any(|&rule| group.holds(rule))
    }
}

fn rules_named(names: &[String]) -> Result<BTreeSet<Rule>> {
    let mut rules = BTreeSet::new();
    for name in names {
        let wanted = name.trim().to_ascii_lowercase();
        let group = Group::ALL.into_iter().find(|group| group.id() == wanted);
        let is_named = |rule: &Rule| rule.id() == wanted || group.is_some_and(|group| group.holds(*rule));
        if !Rule::ALL.iter().any(is_named) {
            return Err(unknown(name, &wanted));
        }
        rules.extend(Rule::ALL.iter().copied().filter(is_named));
    }
    Ok(rules)
}

fn unknown(name: &str, wanted: &str) -> Error {
    let shares_a_word = |id: &&str| id.split('-').any(|word| wanted.split('-').any(|other| other.starts_with(word)));
    let alike: Vec<_> = Rule::ALL.iter().map(|rule| rule.id()).filter(shares_a_word).collect();
    let hint = if alike.is_empty() { String::new() } else { format!("; rules like it are {}", alike.join(", ")) };
    let groups = Group::ALL.map(Group::id).join(", ");
    let message = format!("there is no rule or group {name:?}; the groups are {groups}{hint}");
    Error::new(ErrorKind::Options, Position::File, message)
}
