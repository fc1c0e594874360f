//! Holds each element to its rule: whatever the earlier passes did, the outcome is valid.

use super::shapes::is_identity;
use super::values::Repair;
use super::{Conformer, Node, Space, supply};
use crate::ipc::revision::{AttributeRule, Rule};
use crate::ipc::vocabulary::Type;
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
        let mut counts = [0; Rule::MOST_PLACES];
        let (mut last, mut is_in_order) = (0, true);
        node.children.retain_mut(|child| {
            let place = rule.place_of(child.tag);
            match place.filter(|&place| counts[place] < rule.places[place].most) {
                Some(place) if self.fit(child) => {
                    counts[place] += 1;
                    is_in_order &= std::mem::replace(&mut last, place) <= place;
                    return true;
                }
                None if place.is_none() && is_identity(child) => {}
                _ => self.warn_child(WarningKind::LeftOut, node.tag, child),
            }
            false
        });
        if !is_in_order {
            node.children.sort_by_cached_key(|child| rule.place_of(child.tag));
        }
        for (place, count) in rule.places.iter().zip(counts) {
            if count >= place.least || place.tags[0].is_path_step() {
                continue;
            }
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
        let mut index = 0;
        while let Some(&(attr, value)) = node.attributes.get(index) {
            let is_repeated = node.attributes[..index].iter().any(|earlier| earlier.0 == attr);
            let fitted = match rule.attribute(attr).filter(|_| !is_repeated) {
                Some(rule) => self.fit_value(node, value, rule),
                // Where a hole has no type, it is round.
                None if (node.tag, attr) == (Tag::Hole, Attr::Type) && self.says(node, attr, "CIRCLE") => None,
                None => {
                    self.warn_attribute(WarningKind::LeftOut, node, attr, "");
                    None
                }
            };
            if let Some(value) = fitted {
                node.attributes[index].1 = value;
                index += 1;
            } else {
                node.attributes.remove(index);
            }
        }
        for rule in rule.attributes.iter().filter(|rule| rule.required) {
            if node.get(rule.attr).is_none() {
                self.warn_attribute(WarningKind::Supplied, node, rule.attr, "");
                node.attributes.push((rule.attr, self.stand_in(rule)));
            }
        }
    }

    /// Whether this is a name, which is made legal last. An empty one that refers to nothing is not worth that.
    fn awaits_renaming(&self, tag: Tag, value: Value, rule: &AttributeRule) -> bool {
        let (Type::Name | Type::ShortName, Value::Text(name)) = (rule.of, value) else { return false };
        !name.is_empty()
            || Space::named(tag, rule.attr).is_some_and(|space| rule.required || self.unnamed.contains(&space))
    }

    fn fit_value(&mut self, node: &Node, value: Value, rule: &AttributeRule) -> Option<Value> {
        if self.awaits_renaming(node.tag, value, rule) || lexical::is_valid(value, rule, self.edition, &self.names) {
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
