//! Parts in the scene: their bodies, their names, and what is known about them.

use rustc_hash::FxHashMap;

use super::compose::Composer;
use super::layers::Overlay;
use super::scene::{Meaning, Thing, ThingId, ThingKind};
use super::symbol::Paint;
use crate::diff::readable;
use crate::geometry::{Bounds, Lettering, Path, Placement, Point};
use crate::lep::{Catalog, Component, Design, Facing, Named, Package, Role, Shape, ShortNames, Side, SiteId, Step};
use crate::report::side_of;

/// The greatest height of a designator, in millimetres.
const TALLEST_LABEL: f64 = 2.5;

impl Composer<'_> {
    /// Returns the pin that stands on each site.
    pub(super) fn add_parts(&mut self, step: &Step, catalog: &Catalog) -> FxHashMap<SiteId, ThingId> {
        let design = self.design;
        let lines = catalog.bom.iter();
        let descriptions: FxHashMap<_, _> = lines
            .flat_map(|line| line.designators.iter().map(|(name, _)| (name.as_str(), &*line.description)))
            .collect();
        let mut bodies = FxHashMap::default();
        let mut pins = FxHashMap::default();
        for component in step.components.iter() {
            let (name, package) = (self.names.of(Named::Part, component.ref_des), &design.packages[component.package]);
            let description = descriptions.get(&design.names[component.ref_des]).copied().unwrap_or_default();
            let facts = facts(design, &self.names, component, description);
            let part = self.scene.things.push(Thing { facts, ..Thing::new(ThingKind::Part, name) });
            for (pin, defined) in component.pins.iter().zip(&package.pins) {
                let net = self.net(step, pin.net);
                let thing = Thing {
                    part: Some(part),
                    net,
                    ..Thing::new(ThingKind::Pin, self.names.of(Named::Pin, defined.number))
                };
                let thing = self.scene.things.push(thing);
                pins.extend(pin.site.map(|site| (site, thing)));
            }

            let (symbol, bounds) = *bodies.entry(component.package).or_insert_with(|| {
                let body = body(design, package);
                (
                    self.symbols.paths(&body, Paint::Hairline),
                    body.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union),
                )
            });
            let overlay = match component.side {
                _ if component.embedded => Overlay::InnerParts,
                Side::Top => Overlay::TopParts,
                Side::Bottom => Overlay::BottomParts,
            };
            let layer = overlay.id(design);
            let meaning = Meaning { net: None, thing: Some(part) };
            self.mark(layer, symbol, component.placement, meaning);
            let (size, placement) = label(design, name, component.placement.apply_bounds(bounds), component.side);
            let symbol = self.symbols.text(name, size, placement);
            self.mark(layer, symbol, Placement::IDENTITY, meaning);
        }
        pins
    }
}

/// The package's outline, else a box around its drawings and pins.
fn body(design: &Design, package: &Package) -> Vec<Path> {
    let mut outline = Vec::new();
    let mut bounds = Bounds::of(package.pins.iter().map(|pin| pin.at));
    design.draw_items(&package.items, Placement::IDENTITY, &mut |drawn| match (drawn.role, drawn.shape) {
        (Role::BodyOutline, Shape::Curve(path, _)) => outline.push(path.placed(drawn.placement)),
        _ => bounds = bounds.union(drawn.bounds()),
    });
    if outline.is_empty() {
        let bounds = if bounds.is_empty() { Bounds::of([Point::ORIGIN]) } else { bounds };
        outline.push(Path::polygon(bounds.grown(0.25 / design.unit.mm()).corners()));
    }
    outline
}

/// The size and place of a name that runs along the body and reads from the part's own side.
fn label(design: &Design, name: &str, body: Bounds, side: Side) -> (Point, Placement) {
    let room = body.size();
    let aspect = Lettering::ASPECT * name.chars().count() as f64;
    let height =
        (0.85 * room.x.max(room.y) / aspect).min(0.8 * room.x.min(room.y)).min(TALLEST_LABEL / design.unit.mm());
    let size = Point::new(height * aspect, height);
    let centred = Placement::new(body.centre(), if room.y > 1.2 * room.x { 90.0 } else { 0.0 }, side == Side::Bottom);
    (size, Placement::moved(size * -0.5).then(centred))
}

fn facts(
    design: &Design,
    names: &ShortNames<'_>,
    component: &Component,
    description: &str,
) -> Vec<(&'static str, String)> {
    let text = |kind, name| names.of(kind, name).to_owned();
    let at = (component.placement.at * design.unit.mm()).map(readable);
    let inner_level = component.level.filter(|_| component.embedded || component.inner_layer > 0);
    let mut facts = vec![
        ("Package", text(Named::Package, design.packages[component.package].std_name)),
        ("Part number", text(Named::PartNumber, component.part.internal)),
        ("Maker's number", text(Named::PartNumber, component.part.vendor)),
        ("Description", description.to_owned()),
        ("Side", side_of(component, Facing::Up).to_owned()),
        ("Layer", inner_level.map(|level| text(Named::Layer, design.levels[level].name)).unwrap_or_default()),
        ("Position", format!("{}, {} mm", at.x, at.y)),
        ("Rotation", format!("{}°", readable(component.placement.rotation))),
        ("Placed", if component.populated { "" } else { "no" }.to_owned()),
    ];
    facts.retain(|(_, value)| !value.is_empty());
    facts
}
