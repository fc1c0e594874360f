//! The entities that are part of no other: top-level instances, the file's properties, and loose drawings.

use super::groups::is_pattern;
use super::{Defined, Walker};
use crate::error::Result;
use crate::geometry::Placement;
use crate::iges::{Entity, Kind, form};
use crate::lep::decode::output::Skip;
use crate::lep::decode::properties::is_property;
use crate::lep::decode::source::{Frame, Grouped, understood};
use crate::lep::decode::steps::{record_date, settle_foreign};
use crate::lep::{PropertyId, PropertySet, Repeat};
use crate::warning::{Position, WarningKind};

/// Beside one board, loose entities join it. Otherwise they make a step, with any boards as its repeats.
pub fn read_top_level(walker: &mut Walker<'_>) -> Result<()> {
    let source = walker.file.source;
    let (mut top, mut others, mut properties) = (walker.new_contents(), Vec::new(), Vec::new());
    let mut has_patterns = false;
    for entity in source.loose() {
        if is_property(entity) {
            properties.extend(file_property(walker, entity)?);
        } else if is_pattern(source, entity) {
            has_patterns = true;
            walker.visit(entity, &mut top)?;
        } else if !source.is(entity, Grouped::InPattern) && places_step(walker, entity)? {
            walker.visit(entity, &mut top)?;
        } else {
            others.push(entity);
        }
    }
    let mut makes_step = false;
    if let ([only], false) = (&top.repeats[..], has_patterns) {
        join_board(walker, *only, &others)?;
    } else {
        let mut steps: Vec<_> = top.repeats.iter().map(|repeat| repeat.step).collect();
        steps.sort();
        steps.dedup();
        walker.gather_loose(&others, &mut top)?;
        // Boards that stand there once each, with nothing beside them, need no panel.
        makes_step = has_patterns || top.repeats.len() > steps.len() || top.has_own();
    }
    let out = &mut *walker.out;
    if makes_step {
        walker.steps.add(source, source.file.global.product(), top, PropertySet::default(), Position::File, out)?;
    } else {
        for board in top.repeats {
            properties.extend(out.design.properties.members(board.properties));
            if board.placement != Placement::IDENTITY {
                let subject = "where a board lies in model space; it keeps its own coordinates";
                out.warnings.add(WarningKind::Unrepresentable, walker.steps.get_mut(board.step).position, subject);
            }
        }
    }
    out.design.file_properties = out.design.properties.set_of(&properties);
    Ok(())
}

fn places_step<'a>(walker: &mut Walker<'a>, entity: Entity<'a>) -> Result<bool> {
    if !matches!(entity.kind, Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE) {
        return Ok(false);
    }
    match walker.definition_of(entity) {
        Err(Skip::Fatal(error)) => Err(error),
        defined => Ok(matches!(defined, Ok(Defined::Step(_)))),
    }
}

/// Adds loose entities to the file's one board, in that board's coordinates.
fn join_board<'a>(walker: &mut Walker<'a>, board: Repeat, loose: &[Entity<'a>]) -> Result<()> {
    let mut contents = std::mem::take(&mut walker.steps.get_mut(board.step).contents);
    let own_repeats = contents.repeats.len();
    contents.level = None;
    if board.placement == Placement::IDENTITY {
        walker.gather_loose(loose, &mut contents)?;
    } else {
        let mut beside = walker.new_contents();
        walker.gather_loose(loose, &mut beside)?;
        let onto_board = Frame::of(board.placement.inverse());
        walker.copies.copy_into(&beside, onto_board, Position::File, &mut contents, walker.out)?;
    }
    if contents.repeats.len() > own_repeats {
        // A step may repeat only earlier ones.
        contents.repeats.truncate(own_repeats);
        let subject = "arrays of boards beside the top-level instance";
        walker.out.warnings.add(WarningKind::Unrepresentable, Position::File, subject);
    }
    if walker.file.source.foreign {
        settle_foreign(&mut contents, walker.out)?;
    }
    walker.steps.get_mut(board.step).contents = contents;
    Ok(())
}

/// What a property that stands alone says of the file.
fn file_property<'a>(walker: &mut Walker<'a>, property: Entity<'a>) -> Result<Vec<PropertyId>> {
    use form::*;
    let (file, out) = (&mut walker.file, &mut *walker.out);
    let set = match (property.kind, property.form) {
        (Kind::PROPERTY, LEVEL_MAP) => {
            let kept = file.properties.attached(property, understood::STEP, out)?.kept;
            record_date(file.source, property, out);
            kept
        }
        (Kind::PROPERTY, DEFINITION_LEVELS | LEVEL_FUNCTION | LINE_WIDENING | FILE_LIST)
        | (Kind::TABLE_DEFINITION, 0) => return Ok(Vec::new()),
        _ => {
            let kept = file.properties.keep(property.pointer, out);
            let kept = out.or_warn(property, kept)?;
            out.property_set(kept.as_slice(), property.position())?
        }
    };
    Ok(out.design.properties.members(set).to_vec())
}
