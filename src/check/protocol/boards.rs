//! Boards and panels (2.3.8; 3.3.2.11 to 3.3.2.13, 3.3.2.20, 3.3.2.21).

use rustc_hash::FxHashSet;

use super::{Mark, Protocol, Tag};
use crate::check::rules::Rule;
use crate::iges::{Entity, Kind, form};
use crate::warning::Position;

/// A board has one of these. The last is that of a bare board, which an assembly places as a part (2.3.8).
const NUMBERS: [Tag; 3] = [Tag::AssemblyNumber, Tag::SchematicNumber, Tag::PwbNumber];

impl Protocol<'_, '_> {
    /// Boards and packages are both 320s. Any one sign makes a board, so that its lack of the others is seen.
    pub(super) fn find_boards(&self) -> Vec<bool> {
        let is_of_a_board = |member: Entity<'_>| {
            member.is(Kind::ASSOCIATIVITY, form::FLOW)
                || member.kind == Kind::NETWORK_INSTANCE
                || self.has(member, Tag::LayerOutline)
        };
        let is_board = |entity: Entity<'_>| {
            entity.kind == Kind::NETWORK_DEFINITION
                && (self.has_any(entity, &NUMBERS) || self.all(entity.members()).any(is_of_a_board))
        };
        let mut boards: Vec<_> = self.file.entities().map(is_board).collect();
        for instance in
            self.of_kind(Kind::NETWORK_INSTANCE).filter(|&e| self.has_any(e, &[Tag::TopLevel, Tag::PanelOffset]))
        {
            if let Some(definition) = self.definition(instance).filter(|found| found.kind == Kind::NETWORK_DEFINITION) {
                boards[definition.pointer.index()] = true;
            }
        }
        boards
    }

    pub(super) fn check_boards(&mut self) {
        let instanced: FxHashSet<_> = self.file.entities().filter_map(|e| Some(self.definition(e)?.pointer)).collect();
        // 2.3.9.5 makes a panel of groups, which then stand in for a definition.
        let groups = self.of_kind(Kind::ASSOCIATIVITY).filter(|&group| self.has(group, Tag::PanelOffset));
        let grouped: FxHashSet<_> = groups.flat_map(Entity::members).collect();
        for entity in self.space.file.entities() {
            if self.is_board(entity) {
                self.check_board(entity);
            }
            if self.is_product(entity) && !instanced.contains(&entity.pointer) {
                self.report(Rule::LepInstance, entity, format_args!("\"{}\" is never instanced", entity.string(2)));
            }
            if self.definition(entity).is_some_and(|definition| self.is_product(definition)) {
                self.check_instance(entity);
            } else if let Some(what) = self.what_belongs_on_a_board(entity)
                && self.parent(entity).is_none()
                && !grouped.contains(&entity.pointer)
            {
                self.report(Rule::LepSubordinate, entity, format_args!("no definition lists this {what}"));
            }
        }
        // A part library has definitions alone.
        let is_definition = |kind| matches!(kind, Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION);
        if !self.file.entities().any(|entity| is_definition(entity.kind)) {
            self.findings.add(Rule::LepInstance, Position::File, "the file defines neither a board nor a part");
        }
    }

    /// A file of parts without a board is a library, which other files refer to through its index (3.3.1.1).
    pub(super) fn check_library(&mut self) {
        let is_part = |entity: Entity<'_>| {
            entity.kind == Kind::NETWORK_DEFINITION
                || self.has_any(entity, &[Tag::PadstackDefinition, Tag::StandardName])
        };
        let is_indexed_or_placed = |entity: Entity<'_>| {
            let is_placed = self.definition(entity).is_some() && !entity.status.is_physically_dependent();
            is_placed || self.is_product(entity) || entity.is(Kind::ASSOCIATIVITY, form::FILE_INDEX)
        };
        if self.file.entities().any(is_part) && !self.file.entities().any(is_indexed_or_placed) {
            self.findings.add(Rule::LepLibrary, Position::File, "it has no External Reference File Index (402/12)");
        }
    }

    fn is_product(&self, definition: Entity<'_>) -> bool {
        self.is_board(definition) || (definition.kind == Kind::SUBFIGURE_DEFINITION && self.has(definition, Tag::Panel))
    }

    fn check_board(&mut self, board: Entity<'_>) {
        let name = board.string(2);
        let number = NUMBERS.into_iter().find(|&tag| self.has(board, tag)).unwrap_or(Tag::AssemblyNumber);
        self.require(Rule::LepDefinition, board, format_args!("board \"{name}\""), &[Tag::Date, number]);
        let gives_outline = |member: Entity<'_>| {
            self.has(member, Tag::LayerOutline) || self.definition(member).is_some_and(|inner| self.is_board(inner))
        };
        if !self.all(board.members()).any(gives_outline) {
            self.report(Rule::LepOutline, board, format_args!("nothing in \"{name}\" is tagged lep_physical_outline"));
        }
    }

    fn check_instance(&mut self, instance: Entity<'_>) {
        let place = match self.parent(instance) {
            None => Some(Tag::TopLevel).filter(|_| instance.kind == Kind::NETWORK_INSTANCE),
            Some(parent) => Some(Tag::PanelOffset).filter(|_| self.has(parent, Tag::Panel)),
        };
        let part_number = Some(Mark::PartNumber).filter(|_| instance.kind == Kind::NETWORK_INSTANCE);
        let tags: Vec<_> = place.map(Mark::Tag).into_iter().chain(part_number).collect();
        self.require(Rule::LepInstance, instance, "the instance of a board or panel", &tags);
    }

    fn what_belongs_on_a_board(&self, entity: Entity<'_>) -> Option<&'static str> {
        match entity.kind {
            Kind::NETWORK_INSTANCE => Some("component"),
            Kind::ASSOCIATIVITY if entity.form == form::FLOW => Some("net"),
            Kind::CONNECT_POINT if self.has(entity, Tag::StandaloneVia) => Some("via"),
            // A connect point may be the only parent of its padstack.
            _ if entity.status.is_physically_dependent() => None,
            _ if self.is_padstack_instance(entity) => Some("padstack instance"),
            _ if self.has(entity, Tag::Fiducial) => Some("fiducial"),
            _ if self.has(entity, Mark::DrilledHole) => Some("hole"),
            _ => None,
        }
    }
}
