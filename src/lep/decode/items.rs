//! What a shape is by its tags and its level: artwork, a join, a land, an outline or a keep-out.

use super::attached::{ITEM, Says};
use super::composites::Traits;
use super::contents::{Contents, cost};
use super::shapes::tidy;
use super::{Decoder, Found, Skip};
use crate::error::Result;
use crate::geometry::{LineEnd, Path, Stroke};
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::Tag;
use crate::lep::{FiducialScope, Function, Item, PropertySet, Restriction, Role, Shape, Side};
use crate::warning::WarningKind;

fn keep([vias, components, traces]: [Restriction; 3]) -> Role {
    Role::Keep { vias, components, traces }
}

/// What a curve is in a file that says so only by its level, as the hybrid protocol allows.
fn role_of_level(function: Function, closed: bool) -> Role {
    use Restriction::{Inside, None, Outside};
    match function {
        Function::WireBond if !closed => Role::WireBond,
        _ if !closed => Role::Artwork,
        Function::SubstrateOutline | Function::PanelOutline => Role::LayerOutline,
        Function::ComponentOutline => Role::BodyOutline,
        Function::PlacementKeepin => keep([None, Inside, None]),
        Function::PlacementKeepout => keep([None, Outside, None]),
        Function::RoutingKeepin => keep([Inside, None, Inside]),
        Function::RoutingKeepout => keep([Outside, None, Outside]),
        Function::TraceKeepin => keep([None, None, Inside]),
        Function::TraceKeepout => keep([None, None, Outside]),
        Function::ViaKeepin => keep([Inside, None, None]),
        Function::ViaKeepout => keep([Outside, None, None]),
        _ => Role::Artwork,
    }
}

impl<'a> Decoder<'a> {
    /// The shape as an item with all that the entity says of it but its level.
    #[inline]
    pub(super) fn item(&mut self, entity: Entity<'a>, shape: Shape, (says, properties): (Says, PropertySet)) -> Item {
        let net = self.source.note(entity.pointer).net;
        self.note_function(entity, says, net);
        let (role, blanked) = (self.role(entity, says), entity.status.blanked);
        Item { shape, level: None, net, role, blanked, properties, position: entity.position() }
    }

    pub(super) fn curve(&mut self, curve: Entity<'a>, into: &mut Contents) -> Found<()> {
        let (attached, path) = (self.attached(curve, ITEM)?, self.path(curve)?);
        if !self.source.foreign || curve.kind != Kind::COMPOSITE_CURVE {
            return self.add_curve(curve, attached, path, Traits::default(), into);
        }
        self.vias_along(curve, into)?;
        let runs = self.runs(curve);
        // A ring may be an outline or a land, which must stay whole.
        let is_widened = attached.0.form(form::LINE_WIDENING) || runs.iter().any(|run| run.traits.widening.is_some());
        let is_track = !path.is_closed() || is_widened && runs.iter().any(|run| run.traits.net.is_some());
        let stays_whole = runs.len() < 2 || !is_track || self.source.fills.contains_key(&curve.pointer);
        if stays_whole && runs.len() > 1 || self.nests_mixed_parts(curve) {
            let subject = "the several levels, nets or widths of one curve's parts, by those of the first";
            self.warn(WarningKind::Approximated, curve, subject);
        }
        if stays_whole {
            return self.add_curve(curve, attached, path, runs.first().map(|run| run.traits).unwrap_or_default(), into);
        }
        for run in runs {
            let path = self.stretch(curve, &run.parts)?;
            let added = self.add_curve(curve, attached, path, run.traits, into);
            self.or_warn(curve, added)?;
        }
        Ok(())
    }

    #[inline]
    fn add_curve(
        &mut self,
        curve: Entity<'a>,
        attached @ (says, _): (Says, PropertySet),
        mut path: Path,
        of_parts: Traits<'a>,
        into: &mut Contents,
    ) -> Found<()> {
        let level = into.level.or(of_parts.level).unwrap_or_else(|| self.own_level(curve));
        let stroke = self.stroke(curve, attached, &mut path, level, of_parts);
        let is_ring = stroke.is_none() && path.is_closed() && !says.tag(Tag::Unfilled);
        let mut item = self.item(curve, Shape::Curve(path, stroke), attached);
        item.net = item.net.or(of_parts.net);
        if let Some(&area) = self.source.fills.get(&curve.pointer) {
            // The area stands for its curves, and learns from the outer one what it is.
            self.visit(self.entity(area), into)?;
            if stroke.is_none() && matches!(item.role, Role::Artwork | Role::Fiducial(..)) {
                return Ok(());
            }
        } else if is_ring
            && matches!(item.role, Role::Artwork | Role::Fiducial(..))
            && (into.is_padstack || item.net.is_some() || says.tag(Tag::Area))
            && let Shape::Curve(path, _) = item.shape
        {
            item.shape = Shape::area(path, Vec::new(), true);
        }
        self.push_at(level, item, into)
    }

    fn stroke(
        &mut self,
        curve: Entity<'a>,
        (says, kept): (Says, PropertySet),
        path: &mut Path,
        level: i32,
        of_parts: Traits<'a>,
    ) -> Option<Stroke> {
        if says.form(form::LINE_WIDENING) {
            return self.property(curve, form::LINE_WIDENING).map(|widening| self.widen(path, widening));
        }
        if !self.source.foreign {
            return None;
        }
        if let Some(widening) = of_parts.widening.or_else(|| self.file.get(*self.source.level_widenings.get(&level)?)) {
            return Some(self.widen(path, widening));
        }
        // The hybrid protocol (5.3.2.23) gives a trim channel's width as its line weight.
        let on_trim_level = self
            .source
            .levels
            .get(&level)
            .is_some_and(|&id| self.out.design.levels[id].function == Function::LaserTrimPath);
        let width = self.converted(f64::from(curve.line_weight) * self.file.global.line_weight_step());
        (width > 0.0 && (on_trim_level || self.mentions(kept, "Laser_Trim_Path")))
            .then_some(Stroke { width, end: LineEnd::Round })
    }

    /// Adds what an entity that is neither a curve nor an instance shows.
    pub(super) fn graphics(&mut self, entity: Entity<'a>, into: &mut Contents) -> Found<()> {
        let attached = self.attached(entity, ITEM)?;
        let mut shapes = Vec::new();
        self.shapes(entity, attached.0, &mut shapes)?;
        for shape in shapes {
            let mut item = self.item(entity, shape, attached);
            let mut encloses = item.role;
            if self.source.foreign
                && entity.kind == Kind::SECTIONED_AREA
                && let Some(outer) = self.file.get(entity.pointer_at(1))
            {
                let attached = self.attached(outer, ITEM)?;
                let curve = self.item(outer, Shape::Point(Default::default()), attached);
                item.net = item.net.or(curve.net);
                encloses = if encloses == Role::Artwork { curve.role } else { encloses };
                item.role = if matches!(curve.role, Role::Fiducial(..)) { curve.role } else { item.role };
                item.properties = self.out.design.properties.united(item.properties, curve.properties);
            }
            if let (Shape::Area(area), Role::Keep { .. } | Role::Slot { .. }) = (&mut item.shape, encloses) {
                // The fill only shades a place where there may be no material at all.
                area.solid &= !self.source.foreign || item.net.is_some();
            }
            let pushed = self.push(entity, item, into);
            self.or_warn(entity, pushed)?;
        }
        Ok(())
    }

    /// Adds the entity's item on each of its levels.
    #[inline]
    pub(super) fn push(&mut self, entity: Entity<'_>, item: Item, into: &mut Contents) -> Found<()> {
        self.push_at(into.level.unwrap_or_else(|| self.own_level(entity)), item, into)
    }

    #[inline]
    fn push_at(&mut self, level_field: i32, mut item: Item, into: &mut Contents) -> Found<()> {
        if !tidy(&mut item.shape) {
            return Err(Skip::Warn(WarningKind::DegenerateShape, "a curve or area has no extent"));
        }
        if self.source.foreign && into.is_padstack {
            // An antipad is where copper is not, so drawing it would be a short.
            item.blanked |= self.mentions(item.properties, "thru_hole_anti") || self.mentions(item.properties, "Anti");
        }
        Ok(self.push_on(level_field, item, &mut into.items)?)
    }

    #[inline]
    pub(super) fn push_on(&mut self, level_field: i32, mut item: Item, items: &mut Vec<Item>) -> Result<()> {
        if level_field < 0 {
            for number in self.level_numbers(level_field) {
                self.out.spend(cost(&item.shape), item.position)?;
                self.push_on(number.max(0), item.clone(), items)?;
            }
            return Ok(());
        }
        item.level = self.level(level_field);
        if self.source.foreign
            && let (Shape::Curve(path, _), Role::Artwork, Some(level)) = (&item.shape, item.role, item.level)
        {
            item.role = role_of_level(self.out.design.levels[level].function, path.is_closed());
        }
        items.push(item);
        Ok(())
    }

    #[inline]
    pub(super) fn role(&mut self, entity: Entity<'_>, says: Says) -> Role {
        if says.form(form::REGION_RESTRICTION)
            || [Tag::ComponentKeep, Tag::TraceKeep, Tag::ViaKeep, Tag::Keepin, Tag::Keepout]
                .map(|tag| says.tag(tag))
                .contains(&true)
        {
            keep(self.restrictions(entity, says))
        } else if says.tag(Tag::Slot) {
            Role::Slot { plated: says.tag(Tag::SlotPlated), partial: says.tag(Tag::SlotPartial) }
        } else if says.tag(Tag::Fiducial) {
            let scope = self.tag_text(entity, Tag::Fiducial, 0);
            let scope = FiducialScope::ALL.into_iter().find(|known| known.keyword().eq_ignore_ascii_case(scope));
            Role::Fiducial(
                scope.unwrap_or(FiducialScope::Board),
                self.tag_side(entity, Tag::Fiducial, 1).unwrap_or(Side::Top),
            )
        } else {
            let roles = [
                (Tag::LayerOutline, Role::LayerOutline),
                (Tag::PhysicalOutline, Role::BodyOutline),
                (Tag::WireBond, Role::WireBond),
                (Tag::JumperWire, Role::JumperWire),
            ];
            roles.into_iter().find(|&(tag, _)| says.tag(tag)).map_or(Role::Artwork, |(_, role)| role)
        }
    }

    /// For vias, components and traces.
    fn restrictions(&self, entity: Entity<'_>, says: Says) -> [Restriction; 3] {
        if let Some(property) = self.property(entity, form::REGION_RESTRICTION) {
            // The hybrid protocol adds a fourth value, for all routing.
            let routing = if property.count(1) > 3 { property.integer(5) } else { 0 };
            return [(2, routing), (3, 0), (4, routing)].map(|(index, also)| match property.integer(index).max(also) {
                1 => Restriction::Inside,
                2 => Restriction::Outside,
                _ => Restriction::None,
            });
        }
        let inside = says.tag(Tag::Keepin) || self.tag_text(entity, Tag::ComponentKeep, 0).eq_ignore_ascii_case("in");
        let named = [Tag::ViaKeep, Tag::ComponentKeep, Tag::TraceKeep].map(|tag| says.tag(tag));
        named.map(|applies| match (applies || !named.contains(&true), inside) {
            (false, _) => Restriction::None,
            (true, true) => Restriction::Inside,
            (true, false) => Restriction::Outside,
        })
    }
}
