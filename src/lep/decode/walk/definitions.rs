//! What instances point to. Each is read once.

use std::rc::Rc;

use super::points::Owner;
use super::{Walker, external, kinds, own};
use crate::error::Result;
use crate::geometry::Point;
use crate::iges::{Entity, Kind};
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::levels::{Reach, spread_over_specific_levels};
use crate::lep::decode::output::{Found, Named, OBJECT, Skip};
use crate::lep::decode::padstacks::cut_outlined_holes;
use crate::lep::decode::parts::package_pin;
use crate::lep::decode::source::{Frame, Says, understood};
use crate::lep::tag::Tag;
use crate::lep::tag::own::OwnTag;
use crate::lep::{Figure, FigureId, PackageId, PackagePin, PadstackId, PropertySet, StepId};
use crate::warning::{Position, WarningKind};

/// What a definition became.
#[derive(Clone, Debug)]
pub enum Defined {
    Figure(FigureId),
    Padstack(PadstackId),
    Package(PackageId),
    Step(StepId),
    /// Something that the model has no definition for, so that each instance is a copy of it.
    Inlined(Rc<Contents>),
}

impl<'a> Walker<'a> {
    /// Reads every definition of the file, used or not.
    pub fn read_definitions(&mut self) -> Result<()> {
        let source = self.file.source;
        for &pointer in &source.definitions {
            let definition = source.entity(pointer);
            let defined = self.definition(definition);
            self.out.or_warn(definition, defined)?;
        }
        Ok(())
    }

    /// The definition that an instance or an array points to.
    #[inline]
    pub(super) fn definition_of(&mut self, instance: Entity<'a>) -> Found<Defined> {
        self.definition(self.file.source.required(instance.pointer_at(1))?)
    }

    #[inline]
    pub(super) fn definition(&mut self, entity: Entity<'a>) -> Found<Defined> {
        if let Some(defined) = self.file.defined.get(&entity.pointer) {
            return defined.clone().ok_or(Skip::Reported);
        }
        let defined = self.within(entity, |walker| match entity.kind {
            Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => walker.subfigure(entity),
            Kind::EXTERNAL_REFERENCE => external::follow(walker, entity),
            _ => walker.base_entity(entity),
        });
        let defined = self.out.or_warn(entity, defined)?;
        self.file.defined.insert(entity.pointer, defined.clone());
        defined.ok_or(Skip::Reported)
    }

    /// An array may repeat any entity.
    fn base_entity(&mut self, entity: Entity<'a>) -> Found<Defined> {
        let mut contents = self.new_contents();
        if entity.kind == Kind::ASSOCIATIVITY {
            self.gather(entity, entity.members(), &mut contents)?;
        } else {
            // These enter themselves, which would look like a cycle.
            if matches!(entity.kind, Kind::COMPOSITE_CURVE | Kind::POINT | Kind::CONNECT_POINT) {
                self.file.source.facts(entity.pointer).is_entered.set(false);
            }
            self.visit(entity, &mut contents)?;
        }
        Ok(Defined::Inlined(Rc::new(contents)))
    }

    fn subfigure(&mut self, definition: Entity<'a>) -> Found<Defined> {
        let source = self.file.source;
        source.mark_read(definition.pointer);
        let frame = source.frame(definition)?;
        let mut contents = self.new_contents();
        contents.is_padstack = kinds::is_padstack(source, definition);
        contents.level = self.level_of_members(definition);
        self.gather(definition, definition.members(), &mut contents)?;

        if let Some(tag) = source.own_tag(definition, OwnTag::PinPadstack) {
            // Converted lengths cannot be compared with the digest of those that were written.
            if source.factor == 1.0 {
                own::verify_pin_padstack(tag, definition, &contents, self.out);
            }
            return Ok(Defined::Inlined(Rc::new(self.new_contents())));
        }
        let is_step = kinds::is_step(source, definition, &contents);
        let mut has_terminals = false;
        if is_step {
            if source.foreign && definition.kind == Kind::NETWORK_DEFINITION && !source.says(definition).tag(Tag::Panel)
            {
                self.steps.take_in_bare_board(&mut contents, &mut self.copies, self.out)?;
            }
            has_terminals = self.board_pins(definition, &mut contents)?;
        } else if !contents.is_padstack && kinds::is_package(source, definition, &contents) {
            return Ok(Defined::Package(self.package(definition, contents, frame)?));
        }
        let mut contents = self.copies.framed(contents, frame, definition.position(), self.out)?;
        if frame != Frame::IDENTITY {
            // What the members added is no longer where their visits say.
            contents.serial = self.new_contents().serial;
        }
        Ok(if is_step {
            let step = self.steps.define(source, definition, contents, &mut self.file.properties, self.out)?;
            self.steps.get_mut(step).has_terminals = has_terminals;
            Defined::Step(step)
        } else if contents.is_padstack {
            let reader = self.file.item_reader(self.out);
            Defined::Padstack(self.padstacks.define(definition, contents, &mut self.copies, reader)?)
        } else if kinds::is_figure(source, definition, &contents, self.out) {
            let properties = self.file.properties.attached(definition, understood::ANY, self.out)?.kept;
            let name = self.out.claim_name(Named::Subfigure, definition.string(2), definition.position());
            let items = self.with_hidden_items(definition, contents.items)?;
            Defined::Figure(self.out.design.figures.push(Figure { name, items, properties }))
        } else {
            self.drop_properties(definition, understood::INLINED)?;
            Defined::Inlined(Rc::new(contents))
        })
    }

    /// The level field that a definition's members take in place of their own. 0 leaves it to the instance.
    fn level_of_members(&self, definition: Entity<'_>) -> Option<i32> {
        let source = self.file.source;
        if !source.hands_level_down(definition) {
            None
        } else if source.usage(definition.pointer).inherits_level && definition.kind != Kind::NETWORK_DEFINITION {
            Some(0)
        } else {
            // Where no level would come down to the members, the flag is more likely a sender's default
            // than a wish to lose theirs.
            Some(definition.level).filter(|&field| field != 0)
        }
    }

    fn package(&mut self, definition: Entity<'a>, mut contents: Contents, frame: Frame) -> Found<PackageId> {
        let (mut pins, mut symbols, mut nets) = (Vec::new(), Vec::new(), Vec::new());
        for pointer in definition.connect_points() {
            self.out.budget.spend(OBJECT, Position::File)?;
            let point = self.listed_point(definition, pointer, Owner::NONE, &mut contents)?;
            let pin = package_pin(self.file.source, point, self.out);
            pins.push(PackagePin { at: frame.apply(pin.at, self.out.tolerance), ..pin });
            symbols.push(point.map_or(Added::Nothing, |point| point.symbol));
            nets.push(point.and_then(|point| self.file.nets.of(point.entity)));
        }
        if self.file.source.foreign {
            // A mechanical part's definition may itself have a Drilled Hole property (2.3.7).
            if self.file.source.says(definition).has_hole() {
                self.holes().add(definition, Point::ORIGIN, &mut contents);
            }
            cut_outlined_holes(&mut contents, None, self.out);
            spread_over_specific_levels(&mut contents.items, Reach::Top, self.out)?;
        }
        self.find_pin_drawings(definition, &contents, &mut pins);
        let contents = self.copies.framed(contents, frame, definition.position(), self.out)?;
        Ok(self.parts().define_package(definition, contents, pins, symbols, nets)?)
    }

    /// Warns of the properties of an inlined definition or of its instance, since the model has neither.
    pub(super) fn drop_properties(&mut self, entity: Entity<'_>, understood: Says) -> Result<Says> {
        let attached = self.file.properties.attached(entity, understood, self.out)?;
        if attached.kept != PropertySet::default() {
            let subject = "the properties of a subfigure that is copied into its place";
            self.out.warn(WarningKind::Unrepresentable, entity, subject);
        }
        Ok(attached.says)
    }
}
