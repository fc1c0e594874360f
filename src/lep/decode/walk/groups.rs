//! Groups that mean something: the patterns of a panel (2.3.9.5), and the hybrid protocol's associativities.

use super::Walker;
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind, form};
use crate::lep::decode::contents::{Contents, add_repeat};
use crate::lep::decode::output::{Found, Output};
use crate::lep::decode::source::{Frame, Object, Source, understood};
use crate::lep::tag::Tag;
use crate::lep::{PropertySet, Repeat};
use crate::warning::WarningKind;

/// Whether it is a group that stands for one copy of its members on a panel.
pub(super) fn is_pattern(source: Source<'_>, entity: Entity<'_>) -> bool {
    source.foreign && entity.kind == Kind::ASSOCIATIVITY && source.says(entity).tag(Tag::PanelOffset)
}

/// Adds the repeats that a pattern makes. Members that are no board's instance make a board of their own.
pub(super) fn add_pattern<'a>(walker: &mut Walker<'a>, group: Entity<'a>, into: &mut Contents) -> Found<()> {
    let source = walker.file.source;
    walker.drop_properties(group, understood::REPEAT)?;
    let offset = source.tag_point(group, Tag::PanelOffset, walker.out).unwrap_or(Point::ORIGIN);
    let mut members: Vec<_> = group.members().collect();
    walker.out.budget.spend(members.len(), group.position())?;
    members.sort();
    if !walker.file.patterns.contains_key(&members) {
        let repeats = walker.within(group, |walker| repeats_of(walker, group))?;
        walker.file.patterns.insert(members.clone(), repeats);
    }
    for &repeat in &walker.file.patterns[&members] {
        walker.out.budget.spend(1, group.position())?;
        add_repeat(repeat, Frame::of(Placement::moved(offset)), group.position(), into, walker.out);
    }
    Ok(())
}

fn repeats_of<'a>(walker: &mut Walker<'a>, group: Entity<'a>) -> Found<Vec<Repeat>> {
    let (source, mut contents) = (walker.file.source, walker.new_contents());
    for pointer in group.members() {
        if let Some(member) = source.optional(group, pointer, walker.out) {
            walker.visit(member, &mut contents)?;
        }
    }
    if !contents.has_own() {
        return Ok(contents.repeats);
    }
    let properties = PropertySet::default();
    let step = walker.steps.add(source, "", contents, properties, group.position(), walker.out)?;
    Ok(vec![Repeat { step, placement: Placement::IDENTITY, properties }])
}

/// Warns of what a group says that the model cannot hold. Its members are read all the same.
pub(super) fn warn_of_lost_meaning(source: Source<'_>, group: Entity<'_>, out: &mut Output) {
    let subject = match source.object(group) {
        // The survey and the nets have read these.
        Some(Object::AlternateComponents | Object::FiducialsOfComponent | Object::PinOut | Object::TestPointOf) => {
            return;
        }
        Some(Object::ComponentPlacement) => "which components a placement keep-in or keep-out is for",
        Some(Object::DecouplingCapacitor) => "which component a decoupling capacitor is for",
        Some(Object::MachinedHoleFigure) => "which hole a machined hole figure stands for",
        _ if group.form >= form::IMPLEMENTORS => "net connections and other associativities of an implementor's form",
        _ if form::GROUPS.contains(&group.form) && group.properties().len() > 0 => "the properties of a group",
        _ => return,
    };
    out.warn(WarningKind::Unrepresentable, group, subject);
}
