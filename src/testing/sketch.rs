//! Builds small designs for tests.

use crate::geometry::{Path, Placement, Point, Region};
use crate::lep::*;
use crate::names::Name;
use crate::warning::Position;

/// A design in the making. Whatever is added goes on its latest step.
pub struct Sketch {
    pub design: Design,
}

pub const TOP: LevelId = LevelId::new(0);
pub const BOTTOM: LevelId = LevelId::new(3);
const EDGE: LevelId = LevelId::new(4);
const DRILL: LevelId = LevelId::new(5);

pub fn at(x: f64, y: f64) -> Placement {
    Placement::moved(Point::new(x, y))
}

pub fn polygon(corners: &[(f64, f64)]) -> Path {
    Path::polygon(corners.iter().map(|&(x, y)| Point::new(x, y)))
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Path {
    polygon(&[(left, bottom), (right, bottom), (right, top), (left, top)])
}

pub fn oval(length: f64, width: f64, placement: Placement) -> Path {
    Path::rounded_box(Point::new(length, width), [width / 2.0; 4]).placed(placement)
}

fn curve(path: Path, level: LevelId, role: Role) -> Item {
    Item { role, ..Item::new(Shape::Curve(path, None), Some(level)) }
}

impl Sketch {
    /// One step, and no levels.
    pub fn empty(step: &str) -> Self {
        let mut sketch = Self { design: Design::default() };
        sketch.begin(step);
        sketch
    }

    /// One step, and four copper layers.
    pub fn new() -> Self {
        let mut sketch = Self::empty("main");
        let copper = [("Top", 1), ("Inner 1", 2), ("Inner 2", 3), ("Bottom", 4)].map(|(n, l)| (n, l, Function::Signal));
        let others = [("(outline)", 0, Function::SubstrateOutline), ("Drill", 0, Function::DrilledHoles)];
        for (name, layer, function) in copper.into_iter().chain(others) {
            sketch.level(name, layer, function, None);
        }
        sketch
    }

    pub fn level(&mut self, name: &str, layer: u32, function: Function, side: Option<Side>) {
        let name = self.name(name);
        self.design.levels.push(Level { name, layer, function, side });
    }

    pub fn name(&mut self, text: &str) -> Name {
        self.design.names.intern(text)
    }

    pub fn begin(&mut self, step: &str) {
        let name = self.name(step);
        self.design.steps.push(Step { name, ..Step::default() });
    }

    pub fn step(&mut self) -> &mut Step {
        self.design.steps.last_mut().unwrap()
    }

    /// Starts a panel that repeats the latest step.
    pub fn panel(&mut self, places: &[Placement]) {
        let step = StepId::new(self.design.steps.len() - 1);
        self.begin(&format!("panel{}", self.design.steps.len()));
        let repeat = |&placement| Repeat { step, placement, properties: PropertySet::default() };
        self.step().repeats = places.iter().map(repeat).collect();
    }

    pub fn outline(&mut self, path: Path) {
        self.step().items.push(curve(path, EDGE, Role::LayerOutline));
    }

    pub fn slot(&mut self, path: Path) {
        self.step().items.push(curve(path, DRILL, Role::Slot { plated: false, reach: crate::lep::Reach::Through }));
    }

    pub fn draw(&mut self, level: LevelId, shape: Shape) -> &mut Item {
        self.step().items.push_mut(Item::new(shape, Some(level)))
    }

    /// None for an empty name.
    pub fn net(&mut self, text: &str) -> Option<NetId> {
        let name = Some(self.name(text)).filter(|name| !name.is_empty())?;
        let known = self.step().nets.entries().find(|(_, net)| net.name == name).map(|(id, _)| id);
        Some(known.unwrap_or_else(|| self.step().nets.push(Net { name, ..Net::default() })))
    }

    /// A site with this land on each of `levels`.
    pub fn pad(&mut self, placement: Placement, form: FlashForm, levels: &[LevelId], net: &str) -> SiteId {
        let land = |&level| Item::new(Shape::Flash(Flash { form, at: Point::ORIGIN, rotation: 0.0 }), Some(level));
        let padstack =
            self.design.padstacks.push(Padstack { lands: levels.iter().map(land).collect(), ..Padstack::default() });
        let net = self.net(net);
        self.step().sites.push(Site { net, ..Site::new(padstack, placement, Position::File) })
    }

    pub fn drill(&mut self, site: SiteId, diameter: f64, plated: bool, span: (u32, u32)) {
        let padstack = self.step().sites[site].padstack;
        self.design.padstacks[padstack].holes.push(Hole {
            at: Point::ORIGIN,
            diameter,
            plated,
            span,
            level: DRILL,
            kind: Default::default(),
        });
    }

    /// An unplated hole through the board.
    pub fn hole(&mut self, x: f64, y: f64, diameter: f64) {
        let site = self.pad(at(x, y), FlashForm::Circle { diameter }, &[], "");
        self.drill(site, diameter, false, (1, 4));
    }

    /// A 0.3 hole with 0.6 lands.
    pub fn via(&mut self, x: f64, y: f64, span: (u32, u32), net: &str) {
        let levels: Vec<_> = (span.0..=span.1).map(|layer| LevelId::new(layer as usize - 1)).collect();
        let site = self.pad(at(x, y), FlashForm::Circle { diameter: 0.6 }, &levels, net);
        self.drill(site, 0.3, true, span);
        self.step().sites[site].via = true;
    }

    /// A part with a package of its own, whose pins are numbered from 1 and stand on `sites`.
    pub fn part(&mut self, ref_des: &str, package: &str, placement: Placement, sites: &[SiteId]) -> &mut Component {
        let (std_name, properties) = (self.name(package), PropertySet::default());
        let (mut defined, mut pins) = (Vec::new(), Vec::new());
        for (&site, number) in sites.iter().zip(1..) {
            let Site { placement: Placement { at, .. }, net, .. } = self.step().sites[site];
            pins.push(Pin { at, net, site: Some(site), properties });
            let (number, at, kind) =
                (self.name(&number.to_string()), placement.inverse().apply(at), PinKind::Unspecified);
            defined.push(PackagePin { number, name: Name::EMPTY, at, kind, first: false, land: None, properties });
        }
        let package = self.design.packages.push(Package { std_name, pins: defined, ..Package::default() });
        self.mount(ref_des, package, placement, pins)
    }

    pub fn mount(&mut self, ref_des: &str, package: PackageId, placement: Placement, pins: Vec<Pin>) -> &mut Component {
        let side = if placement.mirror { Side::Bottom } else { Side::Top };
        let component = Component { pins, ..Component::new(self.name(ref_des), package, placement, side) };
        let components = &mut self.step().components;
        let id = components.push(component);
        &mut components[id]
    }

    /// Gives the latest part's package an outline and a height.
    pub fn body(&mut self, outline: Path, height: Option<f64>) {
        let package = self.design.packages.last_mut().unwrap();
        package.items.push(curve(outline, EDGE, Role::BodyOutline));
        package.height = height;
    }
}

impl Design {
    /// Where the step itself has material on a level.
    pub fn picture(&self, step: &Step, level: LevelId) -> Region {
        let mut rings = Vec::new();
        self.draw_step(step, &mut |drawn| {
            if drawn.level == Some(level) {
                rings.extend(drawn.rings(self));
            }
        });
        Region::union_of(&rings, self.tolerance())
    }
}
