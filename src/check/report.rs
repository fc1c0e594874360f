//! What a check found, for people and for scripts.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::rules::{Group, Rule};
use super::selection::Selection;
use super::spot::CopperSpot;
use crate::warning::{Position, printable};

/// How many findings of one rule a report keeps; the rest are only counted.
const KEPT: u64 = 1000;
/// How many of them the readable form shows.
const SHOWN: usize = 5;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// The file breaks a requirement of its format, or the board cannot work as drawn.
    Error,
    /// The file is usable, but deserves a look.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// One place where a file breaks one rule.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's stable id, as `docs/rules.md` lists it.
    pub rule: &'static str,
    /// The rule's severity, or a warning if the defect is inherited.
    pub severity: Severity,
    /// Where the rule comes from.
    pub clause: &'static str,
    /// The line or directory number.
    pub position: Position,
    /// What is wrong there.
    pub message: String,
    /// Whether lepconv wrote this file and the defect is one that it carries over from the source.
    pub inherited: bool,
    /// Where on the board, for a fault of the board that has a place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copper: Option<CopperSpot>,
    #[serde(skip)]
    source: Rule,
}

impl Finding {
    /// What breaking its rule means, in a few words.
    pub(crate) fn meaning(&self) -> &'static str {
        self.source.meaning()
    }
}

/// The outcome of checking one file.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CheckReport {
    pub(super) errors: u64,
    warnings: u64,
    /// By rule id, with the findings that were not kept.
    counts: BTreeMap<&'static str, u64>,
    findings: Vec<Finding>,
    skipped: Vec<String>,
}

impl CheckReport {
    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// The first thousand findings of each rule. The board's faults come before the format's; within
    /// each, errors come first, and then they go by rule and position.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// What could not be checked, and why.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }

    /// How many findings there are of the rule with this id, with those that were not kept.
    pub(crate) fn count(&self, rule: &str) -> u64 {
        self.counts.get(rule).copied().unwrap_or(0)
    }
}

/// `1 pin`, `2 pins`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for CheckReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for group in self.findings.chunk_by(|a, b| a.rule == b.rule) {
            let Finding { rule, severity, clause, inherited, source, .. } = &group[0];
            let origin = if *inherited { "; inherited from the source" } else { "" };
            writeln!(f, "{severity} {rule}: {} ({clause}{origin})", source.meaning())?;
            for finding in group.iter().take(SHOWN) {
                match finding.position {
                    Position::File => writeln!(f, "  {}", printable(&finding.message))?,
                    position => writeln!(f, "  {position}: {}", printable(&finding.message))?,
                }
            }
            let more = self.counts[rule].saturating_sub(group.len().min(SHOWN) as u64);
            if more > 0 {
                writeln!(f, "  and {more} more")?;
            }
        }
        self.skipped.iter().try_for_each(|reason| writeln!(f, "skipped {}", printable(reason)))?;
        write!(f, "{}, {}", counted(self.errors, "error"), counted(self.warnings, "warning"))
    }
}

/// Collects findings in any order.
#[derive(Debug, Default)]
pub(super) struct Findings {
    selection: Selection,
    kept: Vec<Finding>,
    counts: BTreeMap<Rule, u64>,
    skipped: Vec<String>,
    limits_reached: Vec<String>,
}

impl Findings {
    /// One that takes no notice of other rules than these.
    pub fn of(selection: Selection) -> Self {
        Self { selection, ..Self::default() }
    }

    pub fn wants(&self, rule: Rule) -> bool {
        self.selection.has(rule)
    }

    pub fn wants_any_of(&self, group: Group) -> bool {
        self.selection.has_any_of(group)
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.counts.contains_key(&rule)
    }

    /// Takes no notice of this rule from now on.
    pub fn ignore(&mut self, rule: Rule) {
        self.selection.remove(rule);
    }

    pub fn add(&mut self, rule: Rule, position: Position, message: impl fmt::Display) {
        self.add_on_board(rule, position, message, None);
    }

    pub fn add_on_board(
        &mut self,
        rule: Rule,
        position: Position,
        message: impl fmt::Display,
        copper: Option<CopperSpot>,
    ) {
        if !self.wants(rule) {
            return;
        }
        let count = self.counts.entry(rule).or_default();
        *count += 1;
        if *count <= KEPT {
            let (severity, clause, message) = (rule.severity(), rule.clause(), message.to_string());
            let inherited = false;
            self.kept.push(Finding {
                rule: rule.id(),
                severity,
                clause,
                position,
                message,
                inherited,
                copper,
                source: rule,
            });
        }
    }

    /// Says what was not checked, and why.
    pub fn skip(&mut self, what: &str, why: impl fmt::Display) {
        let line = format!("{what}: {why}");
        if self.skipped.last() != Some(&line) {
            self.skipped.push(line);
        }
    }

    /// The same, for what was there to check but went past a limit.
    pub fn give_up(&mut self, what: &str, why: impl fmt::Display) {
        self.skip(what, &why);
        self.limits_reached.push(format!("{what}: {why}"));
    }

    pub fn limits_reached(&self) -> &[String] {
        &self.limits_reached
    }

    /// `converted` says that lepconv made the file from another, whose defects it had to keep.
    pub fn into_report(mut self, converted: bool) -> CheckReport {
        let inherited = |rule: Rule| converted && rule.can_be_inherited();
        let severity = |rule: Rule| if inherited(rule) { Severity::Warning } else { rule.severity() };
        for finding in &mut self.kept {
            (finding.severity, finding.inherited) = (severity(finding.source), inherited(finding.source));
        }
        // Nearly every export breaks its schema, and a short must not drown in that.
        self.kept.sort_by_key(|f| (!Group::Board.holds(f.source), f.severity, f.source, f.position));
        let total = |wanted| self.counts.iter().filter(|&(&rule, _)| severity(rule) == wanted).map(|(_, n)| n).sum();
        CheckReport {
            errors: total(Severity::Error),
            warnings: total(Severity::Warning),
            counts: self.counts.iter().map(|(rule, &count)| (rule.id(), count)).collect(),
            findings: self.kept,
            skipped: self.skipped,
        }
    }
}
