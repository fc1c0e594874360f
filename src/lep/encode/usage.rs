//! The tags of packages and parts (3.3.2.16, 3.3.2.17), with those that the applications for
//! placement, insertion, pick and place and verification ask for (2.3.9.1, 2.3.9.3).

use super::entities::Entities;
use crate::iges::Pointer;
use crate::lep::fields::{COMPONENT_FIELDS, Field, PACKAGE_FIELDS};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Component, Design, Package, PinKind, Role, Side, Step, Value};
use crate::names::Name;

const YES: [Datum<'static>; 1] = [Datum::Logical(true)];

/// A package, and what its components tell of it.
pub struct Usage<'a> {
    package: &'a Package,
    /// The first component that stands on padstacks.
    pub placed: Option<(&'a Step, &'a Component)>,
    on_top: bool,
    on_bottom: bool,
    /// The greatest height of its components, if each states one.
    height: Option<f64>,
    /// Whether some pin goes into a hole, and whether some pin lies on the surface.
    through: bool,
    surface: bool,
    /// The tags that every instance repeats from the definition, once they are written.
    repeated: Vec<(Tag, Pointer)>,
}

impl<'a> Usage<'a> {
    /// One for each package.
    pub fn of_packages(design: &'a Design) -> Vec<Self> {
        let unused = |package: &'a Package| Self {
            package,
            placed: None,
            on_top: false,
            on_bottom: false,
            height: None,
            through: package.pins.iter().any(|pin| matches!(pin.kind, PinKind::Through | PinKind::Blind)),
            surface: package.pins.iter().any(|pin| pin.kind == PinKind::Surface),
            repeated: Vec::new(),
        };
        let mut usages: Vec<_> = design.packages.iter().map(unused).collect();
        for step in design.steps.iter() {
            for component in step.components.iter() {
                usages[component.package.index()].add(design, step, component);
            }
        }
        usages
    }

    fn add(&mut self, design: &Design, step: &'a Step, component: &'a Component) {
        let is_first = !self.on_top && !self.on_bottom;
        self.height =
            if is_first { component.height } else { self.height.zip(component.height).map(|(a, b)| a.max(b)) };
        self.on_top |= component.side == Side::Top;
        self.on_bottom |= component.side == Side::Bottom;
        let mut sites = component.pins.iter().filter_map(|pin| pin.site).peekable();
        if self.placed.is_some() || sites.peek().is_none() {
            return;
        }
        self.placed = Some((step, component));
        if !self.through && !self.surface {
            self.through = sites.any(|site| !design.padstacks[step.sites[site].padstack].holes.is_empty());
            self.surface = !self.through;
        }
    }

    fn technology(&self) -> Option<Datum<'a>> {
        match (self.through, self.surface) {
            (true, _) => Some(Datum::Text("through-hole")),
            (false, true) => Some(Datum::Text("SMT")),
            (false, false) => None,
        }
    }

    /// Attaches all the definition's properties.
    pub fn attach_to_definition(&self, out: &mut Entities<'a>) {
        let (design, package, own) = (out.design, self.package, self.package.properties);
        for field in PACKAGE_FIELDS {
            match (field.tag, package.height, self.height) {
                (Tag::Height, None, Some(tallest)) => out.supply(Tag::Height, &[Datum::Real(tallest)], own),
                _ => attach_field(out, field, package),
            }
        }
        out.supply(Tag::Version, &[], own);
        out.supply(Tag::TechType, self.technology().as_slice(), own);
        let surface = match (self.on_top, self.on_bottom) {
            (true, true) => "both",
            (true, false) => "top",
            (false, true) => "bottom",
            (false, false) => "unknown",
        };
        out.supply(Tag::LayoutSurface, &[Datum::Text(surface)], own);
        if self.technology().is_some() {
            out.supply(Tag::Insertable, &YES, own);
        }
        let (size, height) = (design.size_of(package), package.height.or(self.height).unwrap_or(0.0));
        out.supply(Tag::MaxSize, &[size.x, size.y, height].map(Datum::Real), own);
        out.attach_set(own);
    }

    fn write_repeated(&mut self, out: &mut Entities<'a>) {
        let (design, package) = (out.design, self.package);
        let stated = |tag| match out.stated(package.properties, tag) {
            Some(&[Value::String(word), ..]) => text(design, word),
            _ => None,
        };
        let mut tags = vec![
            (Tag::StandardName, text(design, package.std_name)),
            (Tag::Version, stated(Tag::Version)),
            (Tag::TechType, stated(Tag::TechType).or(self.technology())),
        ];
        if package.items.iter().any(|item| item.role == Role::BodyOutline && !item.blanked) {
            tags.extend([Tag::PhysicalOutline, Tag::PlacementOutline].map(|tag| (tag, Some(YES[0]))));
        }
        self.repeated = tags.into_iter().map(|(tag, value)| (tag, out.supplied(tag, value.as_slice()))).collect();
    }

    /// Attaches all the properties of one of its components.
    pub fn attach_to_instance(&mut self, out: &mut Entities<'a>, component: &Component) {
        let (own, degrees) = (component.properties, component.placement.rotation);
        out.part_number(component.part);
        out.tag(Tag::InstanceSide, &[Datum::Text(component.side.as_str())]);
        // 2.3.6.2 counts the rotation in quarter turns.
        let turns = degrees / 90.0;
        out.tag(
            Tag::InstanceRotation,
            &[if turns.fract() == 0.0 { Datum::Integer(turns as i32) } else { Datum::Real(turns) }],
        );
        if self.repeated.is_empty() {
            self.write_repeated(out);
        }
        for &(tag, pointer) in &self.repeated {
            if out.stated(own, tag).is_none() {
                out.attached.push(pointer);
            }
        }
        if let (None, Some(height), true) = (component.height, self.package.height, self.through) {
            out.supply(Tag::InsertionHeight, &[Datum::Real(height)], own);
        }
        for field in COMPONENT_FIELDS {
            attach_field(out, field, component);
        }
        // 2.3.9.3 leaves the rest off a part that is not to be placed.
        if component.populated {
            out.supply(Tag::PlacementAngle, &[Datum::Real(degrees)], own);
            if let Some(height) = component.height.or(self.package.height) {
                out.supply(Tag::PlacementHeight, &[Datum::Real(height)], own);
            }
        }
        out.attach_set(own);
    }
}

fn attach_field<T>(out: &mut Entities<'_>, field: &Field<T>, owner: &T) {
    let values = field.values(owner, out.design);
    if field.is_required || !values.is_empty() {
        out.tag(field.tag, &values);
    }
}

fn text(design: &Design, name: Name) -> Option<Datum<'_>> {
    (!name.is_empty()).then(|| Datum::Text(&design.names[name]))
}
