//! Holds each element to its rule: whatever the earlier passes did, the outcome is valid.

use super::shapes::is_identity;
use super::values::Repair;
use super::{Conformer, Node, supply};
use crate::ipc::revision::{AttributeRule, Rule};
use crate::ipc::{Attr, Tag, Value, lexical};
use crate::warning::WarningKind;

impl Conformer<'_> {
    /// False if the element cannot be made valid and must go.
    pub(super) fn fit(&mut self, node: &mut Node) -> bool {
        let Some(rule) = self.edition.rule(node.tag) else { return false };
        let fits = self.fit_path(node, rule) && self.fit_text(node, rule) && self.fit_children(node, rule);
        if fits {
            self.fit_attributes(node, rule);
        }
        fits
    }

    fn fit_path(&mut self, node: &mut Node, rule: &Rule) -> bool {
        let Some(steps) = rule.place_of(Tag::PolyStepSegment) else {
            if node.path.take().is_some() {
                self.warn(WarningKind::LeftOut, node, "/PolyBegin");
            }
            return true;
        };
        let Some(path) = &mut node.path else { return false };
        let (Some(&last), least) = (path.points.last(), rule.places[steps].least as usize + 1) else { return false };
        if path.points.len() < least {
            path.points.resize(least, last);
            self.warn(WarningKind::Supplied, node, "/PolyStepSegment");
        }
        true
    }

    fn fit_text(&mut self, node: &mut Node, rule: &Rule) -> bool {
        if let Some(of) = rule.text {
            return lexical::admits_text(of, &self.names[node.text.unwrap_or_default()], self.edition);
        }
        if node.text.take().is_some() {
            self.warn(WarningKind::LeftOut, node, "'s text");
        }
        true
    }

    fn fit_children(&mut self, node: &mut Node, rule: &Rule) -> bool {
        let mut places = vec![Vec::new(); rule.places.len()];
        for mut child in std::mem::take(&mut node.children) {
            let place = rule.place_of(child.tag);
            match place.filter(|&place| places[place].len() < rule.places[place].most as usize) {
                Some(place) if self.fit(&mut child) => places[place].push(child),
                None if place.is_none() && is_identity(&child) => {}
                _ => self.warn_child(WarningKind::LeftOut, node.tag, &child),
            }
        }
        let lacking: Vec<_> =
            rule.places.iter().zip(&places).map(|(place, held)| held.len() < place.least as usize).collect();
        node.children = places.into_iter().flatten().collect();
        for (place, _) in
            rule.places.iter().zip(lacking).filter(|(place, lacks)| *lacks && !place.tags[0].is_path_step())
        {
            let Some(mut child) = supply::stand_in(node, place, self.edition) else { return false };
            self.warn_child(WarningKind::Supplied, node.tag, &child);
            // What a supplied element holds is supplied too, and needs no warnings of its own.
            let warnings = std::mem::take(self.warnings);
            let fits = self.fit(&mut child);
            *self.warnings = warnings;
            if !fits {
                return false;
            }
            let at = node.children.partition_point(|held| rule.place_of(held.tag) < rule.place_of(child.tag));
            node.children.insert(at, child);
        }
        true
    }

    fn fit_attributes(&mut self, node: &mut Node, rule: &Rule) {
        for (attr, value) in std::mem::take(&mut node.attributes) {
            match rule.attribute(attr).filter(|_| node.get(attr).is_none()) {
                Some(rule) => node.attributes.extend(self.fit_value(node, value, rule).map(|value| (attr, value))),
                // Where a hole has no type, it is round.
                None if (node.tag, attr) == (Tag::Hole, Attr::Type) && value.spelled(&self.names) == "CIRCLE" => {}
                None => self.warn_attribute(WarningKind::LeftOut, node, attr, ""),
            }
        }
        for rule in rule.attributes.iter().filter(|rule| rule.required) {
            if node.get(rule.attr).is_none() {
                self.warn_attribute(WarningKind::Supplied, node, rule.attr, "");
                node.attributes.push((rule.attr, self.stand_in(rule)));
            }
        }
    }

    fn fit_value(&mut self, node: &Node, value: Value, rule: &AttributeRule) -> Option<Value> {
        if lexical::is_valid(value, rule, self.edition, &self.names) {
            return Some(value);
        }
        let old = value.spelled(&self.names);
        match self.repair(value, rule) {
            Some(Repair::Same(new)) => Some(new),
            Some(Repair::Nearest(new)) => {
                let detail = format!(" {old:.40?} as {:?}", new.spelled(&self.names));
                self.warn_attribute(WarningKind::Approximated, node, rule.attr, detail);
                Some(new)
            }
            None if old.is_empty() && rule.required => None,
            None => {
                self.warn_attribute(WarningKind::LeftOut, node, rule.attr, format_args!("={old:.40?}"));
                None
            }
        }
    }
}
