//! Boards and panels, and whatever lies outside every definition.

use jiff::civil::Date;

use super::Decoder;
use super::attached::STEP;
use super::contents::Contents;
use super::definitions::Built;
use super::frame::Frame;
use super::nets::StepNets;
use super::output::{Named, Output};
use crate::error::Result;
use crate::geometry::Placement;
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::{Tag, UNKNOWN_DATE};
use crate::lep::{PropertyId, PropertySet, Step, StepId};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

/// A step that loose entities may still join.
#[derive(Debug)]
pub struct Draft {
    pub name: Name,
    pub contents: Contents,
    properties: PropertySet,
    position: Position,
}

impl<'a> Decoder<'a> {
    pub(super) fn draft(&mut self, entity: Entity<'a>, contents: Contents) -> Result<StepId> {
        let (_, properties) = self.attached(entity, STEP)?;
        self.note_date(entity);
        Ok(self.add_draft(entity.string(2), contents, properties, entity.position()))
    }

    fn add_draft(&mut self, name: &str, mut contents: Contents, properties: PropertySet, position: Position) -> StepId {
        self.find_outline(&mut contents);
        let name = self.out.claim(Named::Step, name, position);
        self.out.drafts.push(Draft { name, contents, properties, position });
        StepId::new(self.out.drafts.len() - 1)
    }

    fn note_date(&mut self, entity: Entity<'_>) {
        let stated = [0, 1].map(|value| self.tag_text(entity, Tag::Date, value));
        if stated == UNKNOWN_DATE || stated[0].is_empty() {
            return;
        }
        let has_century = stated[0].trim().rsplit('/').next().is_some_and(|year| year.len() > 2);
        match Date::strptime(if has_century { "%m/%d/%Y" } else { "%m/%d/%y" }, stated[0].trim()) {
            Ok(day) => self.out.design.revised = self.out.design.revised.max(Some(day)),
            Err(_) => self.warn(WarningKind::InvalidValue, entity, format_args!("date {:?}", stated[0])),
        }
    }

    /// A board's own connect points, such as edge fingers, which are on the nets of its instance's.
    pub(super) fn board_pins(&mut self, board: Entity<'a>, into: &mut Contents) -> Result<()> {
        let file = self.file;
        for (index, point) in
            board.connect_points().enumerate().filter_map(|(index, point)| Some((index, file.get(point)?)))
        {
            let instance = file.get(self.source.usage(board.pointer).instance);
            let twin = instance.and_then(|instance| file.get(instance.connect_points().nth(index)?));
            let net = twin.and_then(|twin| {
                self.source.note_mut(twin.pointer).seen = true;
                self.source.note(twin.pointer).net
            });
            let note = self.source.note_mut(point.pointer);
            (note.net, note.pin, note.stamp) = (note.net.or(net), false, 0);
            self.visit(point, into)?;
        }
        Ok(())
    }

    /// Reads the entities that are part of no other. Beside one board they join it; else they make a step.
    pub(super) fn top_level(&mut self) -> Result<()> {
        let (mut tops, mut rest) = (self.out.new_contents(), Vec::new());
        let mut properties = Vec::new();
        for entity in self.loose() {
            match entity.kind {
                Kind::PROPERTY | Kind::TABLE_DEFINITION | Kind::TABLE_INSTANCE => {
                    properties.extend(self.file_property(entity)?);
                }
                Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE if self.places_step(entity)? => {
                    self.visit(entity, &mut tops)?;
                }
                _ => rest.push(entity),
            }
        }
        self.out.design.file_properties = self.out.design.properties.set_of(&properties);
        let mut steps: Vec<_> = tops.repeats.iter().map(|repeat| repeat.step).collect();
        steps.sort();
        let repeated = steps.windows(2).any(|pair| pair[0] == pair[1]);
        if let [only] = tops.repeats[..] {
            self.join_board(only.step, only.placement, &rest)?;
        } else {
            self.visit_loose(&rest, &mut tops)?;
            if repeated || tops.repeats.len() > steps.len() || tops.has_own() {
                self.add_draft(self.file.global.product(), tops, PropertySet::default(), Position::File);
                return Ok(());
            }
        }
        for top in tops.repeats {
            properties.extend(self.out.design.properties.members(top.properties));
            if top.placement != Placement::IDENTITY {
                let subject = "where a board lies in model space; it keeps its own coordinates";
                self.out.warnings.add(
                    WarningKind::Unrepresentable,
                    self.out.drafts[top.step.index()].position,
                    subject,
                );
            }
        }
        self.out.design.file_properties = self.out.design.properties.set_of(&properties);
        Ok(())
    }

    fn places_step(&mut self, instance: Entity<'a>) -> Result<bool> {
        let built = self.follow(instance.pointer_at(1)).and_then(|definition| self.definition(definition));
        match built {
            Err(super::Skip::Fatal(error)) => Err(error),
            built => Ok(matches!(built, Ok(Built::Step(_)))),
        }
    }

    pub(super) fn loose(&self) -> Vec<Entity<'a>> {
        let loose = self.source.independent.iter().filter(|&&pointer| !self.source.note(pointer).owned);
        loose.map(|&pointer| self.entity(pointer)).collect()
    }

    pub(super) fn visit_loose(&mut self, loose: &[Entity<'a>], into: &mut Contents) -> Result<()> {
        for &entity in loose {
            // One that a group, a flow or a pin has placed by now is not loose after all.
            if self.source.note(entity.pointer).stamp == 0 {
                self.visit(entity, into)?;
            }
        }
        Ok(())
    }

    fn join_board(&mut self, step: StepId, placement: Placement, loose: &[Entity<'a>]) -> Result<()> {
        let mut board = std::mem::take(&mut self.out.drafts[step.index()].contents);
        let repeats = board.repeats.len();
        board.level = None;
        if placement == Placement::IDENTITY {
            self.visit_loose(loose, &mut board)?;
        } else {
            let mut beside = self.out.new_contents();
            self.visit_loose(loose, &mut beside)?;
            self.out.place(&beside, Frame::of(placement.inverse()), Position::File, &mut board)?;
        }
        if board.repeats.len() > repeats {
            // A step may repeat only earlier ones.
            board.repeats.truncate(repeats);
            self.out.warnings.add(
                WarningKind::Unrepresentable,
                Position::File,
                "arrays of boards beside the top-level instance",
            );
        }
        self.find_outline(&mut board);
        self.out.drafts[step.index()].contents = board;
        Ok(())
    }

    /// A property that stands alone describes the file.
    fn file_property(&mut self, property: Entity<'a>) -> Result<Vec<PropertyId>> {
        use form::*;
        let set = match (property.kind, property.form) {
            (Kind::PROPERTY, LEVEL_MAP) => {
                let (_, set) = self.attached(property, STEP)?;
                self.note_date(property);
                set
            }
            (Kind::PROPERTY, DEFINITION_LEVELS | LEVEL_FUNCTION | LINE_WIDENING | FILE_LIST)
            | (Kind::TABLE_DEFINITION, 0) => return Ok(Vec::new()),
            _ => {
                let kept = self.kept(property.pointer);
                let kept = self.or_warn(property, kept)?;
                self.out.set_of(kept.as_slice(), property.position())?
            }
        };
        Ok(self.out.design.properties.members(set).to_vec())
    }
}

impl Output {
    pub fn step_of(&mut self, Draft { name, contents, properties, position }: Draft) -> Step {
        let Contents { mut items, mut sites, mut components, repeats, nets: listed, .. } = contents;
        let mut nets = StepNets::new(self);
        listed.into_iter().for_each(|flow| nets.renumber(&mut Some(flow)));
        items.iter_mut().for_each(|item| nets.renumber(&mut item.net));
        sites.iter_mut().for_each(|site| nets.renumber(&mut site.net));
        components.iter_mut().flat_map(|component| &mut component.pins).for_each(|pin| nets.renumber(&mut pin.net));
        let mut nets = nets.nets;
        self.make_unique(nets.iter_mut().map(|net| (&mut net.name, position)).collect(), "net");
        self.make_unique(components.iter_mut().map(|part| (&mut part.ref_des, part.position)).collect(), "part");
        Step {
            name,
            items,
            sites: sites.into_iter().collect(),
            components: components.into_iter().collect(),
            nets,
            repeats,
            properties,
            position,
        }
    }

    /// The first to bear a name keeps it.
    fn make_unique(&mut self, mut named: Vec<(&mut Name, Position)>, noun: &str) {
        let mut taken = rustc_hash::FxHashSet::default();
        named.retain(|(name, _)| name.is_empty() || !taken.insert(**name));
        let mut scope = Scope::reserving(taken);
        for (name, position) in named {
            match &self.design.names[*name] {
                "" => self.warnings.add(WarningKind::MissingValue, position, format_args!("the name of a {noun}")),
                text => self.warnings.add(WarningKind::DuplicateName, position, format_args!("{noun} {text:?}")),
            }
            *name = scope.claim(&mut self.design.names, *name, noun);
        }
    }
}
