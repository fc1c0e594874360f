//! What must be known of a whole file before any entity of it can be understood.

use super::Decoder;
use crate::error::Result;
use crate::iges::code::PHYSICAL;
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::Tag;

impl<'a> Decoder<'a> {
    pub(super) fn survey(&mut self) -> Result<()> {
        for entity in self.file.entities() {
            match entity.kind {
                Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => self.source.definitions.push(entity.pointer),
                Kind::ASSOCIATIVITY if entity.form == form::FLOW => {
                    self.source.physical |= entity.integer(8) == PHYSICAL;
                    self.source.flows.push(entity.pointer);
                }
                Kind::PROPERTY if entity.form == form::LEVEL_MAP => self.level_map(entity),
                _ => {}
            }
            if !entity.status.is_physically_dependent() {
                self.source.independent.push(entity.pointer);
            }
            if self.source.foreign {
                self.note_references(entity);
            }
        }
        self.survey_flows()?;
        self.survey_levels();
        Ok(())
    }

    /// Records what the entity's pointers say of their targets, since status numbers are often wrong.
    fn note_references(&mut self, entity: Entity<'a>) {
        let (file, pointer) = (self.file, |index| entity.pointers(index, 1));
        let parts = match entity.kind {
            Kind::ASSOCIATIVITY | Kind::DRAWING => Default::default(),
            Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => pointer(1),
            Kind::FLASH => pointer(6),
            Kind::PLANE => pointer(5),
            _ => entity.members(),
        };
        for part in parts.chain(entity.connect_points()).chain(entity.properties()).filter_map(|part| file.get(part)) {
            self.source.note_mut(part.pointer).owned = true;
        }
        for pin in entity.connect_points().filter_map(|pin| file.get(pin)) {
            self.source.note_mut(pin.pointer).pin = true;
        }
        match entity.kind {
            Kind::SECTIONED_AREA => self.source.fills.extend(entity.boundaries().map(|curve| (curve, entity.pointer))),
            Kind::CONNECT_POINT => {
                let shown = file.get(entity.pointer_at(4));
                let definition =
                    shown.map(|e| if e.kind == Kind::SUBFIGURE_INSTANCE { e.pointer_at(1) } else { e.pointer });
                self.source.usage.entry(definition.unwrap_or_default()).or_default().on_pin = true;
            }
            Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE | Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => {
                let (says, hands_down) = (self.says(entity), self.hands_level_down(entity));
                let usage = self.source.usage.entry(entity.pointer_at(1)).or_default();
                usage.instance = entity.pointer;
                usage.on_level |= hands_down && entity.level != 0;
                usage.on_top |= says.tag(Tag::TopLevel);
                usage.as_part |= says.tag(Tag::InstanceSide)
                    || says.form(form::PART_NUMBER)
                    || says.form(form::REFERENCE_DESIGNATOR);
            }
            _ => {}
        }
    }
}
