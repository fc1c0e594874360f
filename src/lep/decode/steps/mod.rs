//! LEP Definitions (3.3.2.12) and Panel Definitions (3.3.2.20), which the model calls steps.

mod antipads;
mod bare_board;
mod finish;
mod outlines;
mod pins;

use jiff::civil::Date;

use self::bare_board::AsPart;
use super::contents::Contents;
use super::levels::{Reach, spread_over_specific_levels};
use super::output::{Named, Output};
use super::padstacks::cut_outlined_holes;
use super::parts::part_number;
use super::properties::PropertyReader;
use super::source::{PARTS_OF_OTHERS, Source, understood};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Placement;
use crate::iges::{Entity, form};
use crate::lep::tag::{Tag, UNKNOWN_DATE};
use crate::lep::{PropertySet, Repeat, Shape, StepId};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// A step that entities outside its definition may still join.
#[derive(Debug)]
pub struct OpenStep {
    pub name: Name,
    pub contents: Contents,
    pub properties: PropertySet,
    pub position: Position,
    /// Whether its last component is only the board's own pins.
    pub has_terminals: bool,
    /// What its last instance calls it.
    as_part: AsPart,
    /// Whether an assembly has taken it in as its bare board.
    is_bare_board: bool,
}

/// The steps so far, in the order of their ids.
#[derive(Default)]
pub struct Steps(Vec<OpenStep>);

impl Steps {
    pub fn get_mut(&mut self, id: StepId) -> &mut OpenStep {
        &mut self.0[id.index()]
    }

    /// Adds the step that a definition's contents make.
    pub fn define(
        &mut self,
        source: Source<'_>,
        definition: Entity<'_>,
        contents: Contents,
        properties: &mut PropertyReader<'_>,
        out: &mut Output,
    ) -> Result<StepId> {
        let kept = properties.attached(definition, understood::STEP, out)?.kept;
        record_date(source, definition, out);
        self.add(source, definition.string(2), contents, kept, definition.position(), out)
    }

    pub fn add(
        &mut self,
        source: Source<'_>,
        name: &str,
        mut contents: Contents,
        properties: PropertySet,
        position: Position,
        out: &mut Output,
    ) -> Result<StepId> {
        if source.foreign {
            settle_foreign(&mut contents, out)?;
        }
        let (name, as_part) = (out.claim_name(Named::Step, name, position), AsPart::default());
        self.0.push(OpenStep {
            name,
            contents,
            properties,
            position,
            has_terminals: false,
            as_part,
            is_bare_board: false,
        });
        Ok(StepId::new(self.0.len() - 1))
    }

    /// The repeat that an instance of a step makes, at the origin.
    pub fn repeat(
        &mut self,
        source: Source<'_>,
        step: StepId,
        by: Entity<'_>,
        properties: &mut PropertyReader<'_>,
        out: &mut Output,
    ) -> Result<Repeat> {
        if source.foreign {
            const PRD: usize = 9;
            let (ref_des, part) = (out.design.names.intern(by.string(PRD)), part_number(source, by, out));
            self.0[step.index()].as_part = AsPart { ref_des, part: part.unwrap_or_default(), position: by.position() };
        }
        let name = &out.design.names[self.0[step.index()].name];
        let only_names_step = |part: Entity<'_>| [2, 3, 4, 5].map(|index| part.string(index)) == [name, "", "", ""];
        let is_plain = !source.foreign || source.property(by, form::PART_NUMBER).is_none_or(only_names_step);
        let understood = if is_plain { understood::PLAIN_REPEAT } else { understood::REPEAT };
        Ok(Repeat { step, placement: Placement::IDENTITY, properties: properties.attached(by, understood, out)?.kept })
    }

    /// Refuses a file in which nothing could be read, and says what it holds instead.
    pub fn require_content(&self, source: Source<'_>, out: &Output) -> Result<()> {
        let (design, steps) = (&out.design, &self.0);
        let figures = design.figures.iter().map(|figure| &figure.items);
        let mut items = figures.chain(steps.iter().map(|step| &step.contents.items)).flatten();
        let has_parts = !(design.padstacks.is_empty() && design.packages.is_empty());
        let has_nets = steps.iter().any(|step| !step.contents.nets.is_empty());
        // We write a step or a figure even if it is empty.
        let is_declared = !(source.foreign || steps.is_empty() && design.figures.is_empty());
        if has_parts || has_nets || is_declared || items.any(|item| !matches!(item.shape, Shape::Figure(_))) {
            return Ok(());
        }
        let lost = out.warnings.as_slice().iter().find(|warning| warning.kind == WarningKind::Unrepresentable);
        let subjects = lost.iter().flat_map(|lost| &lost.subjects).map(String::as_str);
        let held: Vec<_> = subjects.filter(|&subject| subject != PARTS_OF_OTHERS).collect();
        let only = if held.is_empty() { "" } else { ", only " };
        let message = format!("the file holds no board and no plane drawing{only}{}", held.join("; "));
        Err(Error::new(ErrorKind::Content, Position::File, message))
    }

    /// Moves the steps into the design.
    pub fn finish(self, source: Source<'_>, out: &mut Output) -> Result<()> {
        for open in bare_board::without_bare_boards(self.0) {
            let step = finish::finished(open, source.foreign, out)?;
            out.design.steps.push(step);
        }
        Ok(())
    }
}

/// Puts a foreign step's items on specific levels, cuts its slots, and leaves it one edge.
pub fn settle_foreign(step: &mut Contents, out: &mut Output) -> Result<()> {
    spread_over_specific_levels(&mut step.items, Reach::All, out)?;
    cut_outlined_holes(step, None, out);
    outlines::settle_outline(step, out);
    Ok(())
}

/// Takes the entity's `date` for the design's last revision, if it is the latest so far.
pub fn record_date(source: Source<'_>, entity: Entity<'_>, out: &mut Output) {
    let stated = [0, 1].map(|value| source.tag_text(entity, Tag::Date, value));
    if stated == UNKNOWN_DATE || stated[0].is_empty() {
        return;
    }
    let has_century = stated[0].trim().rsplit('/').next().is_some_and(|year| year.len() > 2);
    match Date::strptime(if has_century { "%m/%d/%Y" } else { "%m/%d/%y" }, stated[0].trim()) {
        Ok(day) => out.design.revised = out.design.revised.max(Some(day)),
        Err(_) => out.warn(WarningKind::InvalidValue, entity, format_args!("date {:?}", stated[0])),
    }
}
