//! Shapes as items: each with its level, its net, its width and its role.

mod roles;

use self::roles::{has_function_tag, role_by_level};
pub use self::roles::{restriction_of, role_by_tags};
use super::contents::Contents;
use super::levels::{Levels, PARTS_ASKED};
use super::nets::{Nets, Traits};
use super::output::{Found, Output, Skip, cost};
use super::properties::{Attached, Land, PropertyReader, mentions};
use super::shapes::{ShapeReader, drop_degenerate_parts, widen};
use super::source::{Says, Source, understood};
use crate::error::Result;
use crate::geometry::{LineEnd, Path, Point, Stroke};
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::Tag;
use crate::lep::tag::own::OwnTag;
use crate::lep::{FigureId, Function, Item, Role, Shape, Side};
use crate::warning::WarningKind;

pub struct ItemReader<'r, 'a> {
    pub source: Source<'a>,
    pub levels: &'r Levels<'a>,
    pub nets: &'r Nets<'a>,
    pub properties: &'r mut PropertyReader<'a>,
    pub out: &'r mut Output,
}

impl<'a> ItemReader<'_, 'a> {
    /// The shape as an item, with all that its entity says of it but its level.
    #[inline]
    pub fn item(&mut self, entity: Entity<'a>, shape: Shape, attached: Attached) -> Item {
        let net = self.nets.of(entity);
        self.nets.record_function(entity, attached.says, net, self.out);
        let role = match self.source.own_tag(entity, OwnTag::HiddenRole) {
            Some(holder) => role_by_tags(self.source, holder, self.source.says(holder), self.out),
            None => role_by_tags(self.source, entity, attached.says, self.out),
        };
        let (blanked, position) = (entity.status.blanked, entity.position());
        Item { shape, level: None, net, role, blanked, properties: attached.kept, position }
    }

    /// Adds a curve, or one run of its parts.
    #[inline]
    pub fn add_curve(
        &mut self,
        curve: Entity<'a>,
        attached: Attached,
        mut path: Path,
        of_parts: Traits<'a>,
        into: &mut Contents,
    ) -> Found<()> {
        let level = self.level_of(curve, of_parts.level, into);
        let stroke = self.stroke(curve, attached, &mut path, level, of_parts);
        let is_ring = stroke.is_none() && path.is_closed() && !attached.says.tag(Tag::Unfilled);
        let mut item = self.item(curve, Shape::Curve(path, stroke), attached);
        item.net = item.net.or(of_parts.net);
        let may_be_material = matches!(item.role, Role::Artwork | Role::Fiducial(..));
        if self.source.fill_of(curve.pointer).is_some() {
            if stroke.is_none() && may_be_material {
                // The Sectioned Area stands for it.
                return Ok(());
            }
        } else if is_ring
            && may_be_material
            && self.is_filled(&item, attached.says, into)
            && let Shape::Curve(path, _) = item.shape
        {
            item.shape = Shape::area(path, Vec::new(), true);
        }
        self.add_on(level, item, into)
    }

    /// Whether what a closed curve encloses is material, whatever fill it is shown with (2.3.5.1, 2.3.8.8).
    #[inline]
    fn is_filled(&self, item: &Item, says: Says, into: &Contents) -> bool {
        let is_implied =
            || says.tag(Tag::ShapeFunction) || says.tag(Tag::PadTechType) || matches!(item.role, Role::Fiducial(..));
        into.is_padstack || item.net.is_some() || says.tag(Tag::Area) || self.source.foreign && is_implied()
    }

    /// The curve's width: its own, else its parts', else its level's.
    fn stroke(
        &mut self,
        curve: Entity<'a>,
        attached: Attached,
        path: &mut Path,
        level: i32,
        of_parts: Traits<'a>,
    ) -> Option<Stroke> {
        let source = self.source;
        if attached.says.form(form::LINE_WIDENING) {
            return source.property(curve, form::LINE_WIDENING).map(|own| widen(source, path, own, self.out));
        }
        if !source.foreign {
            return None;
        }
        if let Some(widening) = of_parts.widening.or_else(|| self.levels.widening(level)) {
            return Some(widen(source, path, widening, self.out));
        }
        // The hybrid protocol (5.3.2.23) gives a trim channel's width as its line weight.
        let design = &self.out.design;
        let on_trim_level =
            self.levels.stated(level).is_some_and(|id| design.levels[id].function == Function::LaserTrimPath);
        let width = source.converted(f64::from(curve.line_weight) * source.file.global.line_weight_step());
        if width > 0.0 && (on_trim_level || mentions(design, attached.kept, "Laser_Trim_Path")) {
            return Some(Stroke { width, end: LineEnd::Round });
        }
        None
    }

    /// Adds what an entity that is neither a curve nor an instance shows.
    pub fn add_shapes(&mut self, entity: Entity<'a>, into: &mut Contents) -> Found<()> {
        let source = self.source;
        let attached = self.properties.attached(entity, understood::ITEM, self.out)?;
        for shape in ShapeReader::new(source, self.out).shapes(entity, attached.says)? {
            let mut item = self.item(entity, shape, attached);
            if source.foreign {
                self.complete_area(entity, attached.says, &mut item, into)?;
            }
            let added = self.add(entity, item, into);
            self.out.or_warn(entity, added)?;
        }
        Ok(())
    }

    /// Adds an area as lepconv writes it: its closed curve says what it is, and a Sectioned Area fills that.
    pub fn add_filled(&mut self, curve: Entity<'a>, fill: Entity<'a>, into: &mut Contents) -> Found<()> {
        let source = self.source;
        source.mark_read(fill.pointer);
        let mut attached = self.properties.attached(curve, understood::ITEM, self.out)?;
        let of_fill = self.properties.attached(fill, understood::ITEM, self.out)?;
        attached.kept = self.out.design.properties.united(attached.kept, of_fill.kept);
        self.nets.record_function(fill, of_fill.says, self.nets.of(curve), self.out);
        if (fill.level, fill.status.blanked) != (curve.level, curve.status.blanked) {
            let subject = "a Sectioned Area's level or blank status is not its curve's; the curve's counts";
            self.out.warn(WarningKind::Contradiction, fill, subject);
        }
        if attached.says.form(form::LINE_WIDENING) {
            self.out.warn(WarningKind::Unrepresentable, curve, "the width of a filled area's curve");
        }
        for shape in ShapeReader::new(source, self.out).shapes(fill, of_fill.says)? {
            let item = self.item(curve, shape, attached);
            self.add(curve, item, into)?;
        }
        Ok(())
    }

    /// A Sectioned Area stands for its curves, and learns from the outer one what it is.
    fn complete_area(&mut self, entity: Entity<'a>, mut says: Says, item: &mut Item, into: &Contents) -> Result<()> {
        let mut enclosed = item.role;
        if entity.kind == Kind::SECTIONED_AREA
            && let Some(outer) = self.source.get(entity.pointer_at(1))
        {
            let attached = self.properties.attached(outer, understood::ITEM, self.out)?;
            let curve = self.item(outer, Shape::Point(Point::ORIGIN), attached);
            says = says.union(attached.says);
            item.net = item.net.or(curve.net);
            item.properties = self.out.design.properties.united(item.properties, curve.properties);
            if enclosed == Role::Artwork {
                enclosed = curve.role;
            }
            if matches!(curve.role, Role::Fiducial(..)) {
                item.role = curve.role;
            }
        }
        let is_filled = self.is_filled(item, says, into) && !says.tag(Tag::Unfilled);
        match (&mut item.shape, enclosed) {
            // The fill only shades a place where there may be no material at all.
            (Shape::Area(area), Role::Keep { .. } | Role::Slot { .. }) => area.solid &= item.net.is_some(),
            (Shape::Area(area), _) => area.solid |= is_filled,
            _ => {}
        }
        Ok(())
    }

    /// Adds an entity's item on each of the entity's levels.
    #[inline]
    pub fn add(&mut self, entity: Entity<'_>, item: Item, into: &mut Contents) -> Found<()> {
        self.add_on(self.level_of(entity, None, into), item, into)
    }

    /// The level field that an entity's item goes by. `of_parts` is that of its parts, if they state one.
    #[inline]
    fn level_of(&self, entity: Entity<'_>, of_parts: Option<i32>, into: &Contents) -> i32 {
        if self.source.foreign {
            // A restriction's own level says where it applies, wherever its curve is drawn (hybrid protocol, 5.3.4.15).
            let restriction = self.source.property(entity, form::REGION_RESTRICTION);
            if let Some(field) = restriction.map(|property| property.level).filter(|&field| field != 0) {
                return field;
            }
            if self.source.layer_tag(entity).is_some() {
                return self.levels.field_of(entity);
            }
        }
        into.level.or(of_parts).unwrap_or_else(|| self.levels.field_of(entity))
    }

    #[inline]
    fn add_on(&mut self, level_field: i32, mut item: Item, into: &mut Contents) -> Found<()> {
        if !drop_degenerate_parts(&mut item.shape) {
            return Err(Skip::Warn(WarningKind::DegenerateShape, "a curve or area has no extent"));
        }
        if self.source.foreign {
            // An antipad is where copper is not, so drawing it would be a short.
            item.blanked |= Land::named_in(&self.out.design, item.properties) == Some(Land::Anti);
        }
        Ok(self.push_on_levels(level_field, item, &mut into.items)?)
    }

    /// Pushes the item once for each level that a level field stands for.
    #[inline]
    pub fn push_on_levels(&mut self, level_field: i32, mut item: Item, items: &mut Vec<Item>) -> Result<()> {
        if level_field < 0 {
            for number in self.levels.numbers(level_field, self.out) {
                self.out.budget.spend(cost(&item.shape), item.position)?;
                self.push_on_levels(number.max(0), item.clone(), items)?;
            }
            return Ok(());
        }
        let hidden = self.levels.hides(level_field);
        item.blanked |= hidden.is_some();
        item.level = self.levels.level(hidden.unwrap_or(level_field), self.out);
        if self.source.foreign
            && let (Shape::Curve(path, _), Role::Artwork, Some(level)) = (&item.shape, item.role, item.level)
            && !has_function_tag(&self.out.design, item.properties)
        {
            item.role = role_by_level(self.out.design.levels[level].function, path.is_closed());
        }
        if self.source.foreign {
            self.keep_off_the_copper(&mut item);
        }
        items.push(item);
        Ok(())
    }

    /// On a copper level a flash or a widened curve would be etched, which neither a wire nor the edge of a keep-out is.
    fn keep_off_the_copper(&mut self, item: &mut Item) {
        let design = &self.out.design;
        let Some(level) = item.level.map(|id| &design.levels[id]).filter(|level| level.is_copper()) else { return };
        match (item.role, &mut item.shape) {
            (Role::JumperWire | Role::WireBond, _) => {
                let is_bottom = level.layer > 1 && level.layer == design.last_layer();
                item.level = Some(self.out.wire_level(if is_bottom { Side::Bottom } else { Side::Top }));
            }
            (Role::Keep { .. }, Shape::Curve(_, stroke)) if item.net.is_none() => *stroke = None,
            (Role::Keep { .. }, flash @ Shape::Flash(_)) if item.net.is_none() => {
                if let Some(edge) = flash.boundary() {
                    *flash = Shape::Curve(edge, None);
                }
            }
            _ => {}
        }
    }

    /// Whether an instance makes its figure's curves the outline of a board or a hole, by its level or by a tag.
    pub fn places_outline(&mut self, instance: Entity<'_>, figure: FigureId, into: &Contents) -> bool {
        let numbers = self.levels.numbers(into.level.unwrap_or(instance.level), self.out);
        let mut levels = numbers.into_iter().filter_map(|number| self.levels.stated(number));
        let (design, says) = (&self.out.design, self.source.says(instance));
        let is_outline = || {
            says.tag(Tag::PhysicalOutline)
                || design.figures[figure].items.iter().take(PARTS_ASKED).any(|item| item.role == Role::BodyOutline)
        };
        says.tag(Tag::LayerOutline)
            || levels.any(|id| match design.levels[id].function {
                Function::DrilledHoles => is_outline(),
                function => function.is_edge(),
            })
    }
}
