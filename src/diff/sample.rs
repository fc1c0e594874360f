//! A small board for the tests of comparing and of drawing.

use crate::geometry::{LineEnd, Path, Placement, Point, Stroke, Unit};
use crate::lep::*;
use crate::warning::Position;

pub const TOP: LevelId = Id::new(0);
pub const BOTTOM: LevelId = Id::new(1);
pub const SILK: LevelId = Id::new(2);
pub const OUTLINE: LevelId = Id::new(3);

pub fn p(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Path {
    Path::polygon([p(left, bottom), p(right, bottom), p(right, top), p(left, top)])
}

pub fn track(from: Point, to: Point, width: f64) -> Shape {
    Shape::Curve(Path::through([from, to]), Some(Stroke { width, end: LineEnd::Round }))
}

/// 40 by 20 mm. R1, R2 and R3 stand at x = 10, 20 and 30 on y = 10, chained by the nets IN, A, B and
/// OUT; a 1 mm hole is at (5, 5); and a track runs along y = 15 on the top.
pub struct Sample {
    pub design: Design,
    pub catalog: Catalog,
}

impl Sample {
    pub fn new() -> Self {
        Self::in_unit(Unit::Millimetre)
    }

    pub fn in_unit(unit: Unit) -> Self {
        let mut sample = Self { design: Design { unit, ..Design::default() }, catalog: Catalog::default() };
        let scale = 1.0 / unit.mm();
        sample.level("Top", 1, Function::Signal, Some(Side::Top));
        sample.level("Bottom", 2, Function::Signal, Some(Side::Bottom));
        sample.level("Silk", 0, Function::Silkscreen, Some(Side::Top));
        sample.level("(outline)", 0, Function::SubstrateOutline, None);
        let name = sample.design.names.intern("board");
        sample.design.steps.push(Step { name, ..Step::default() });
        let edge = rectangle(0.0, 0.0, 40.0 * scale, 20.0 * scale);
        sample.draw(OUTLINE, Shape::Curve(edge, None)).role = Role::LayerOutline;
        sample.draw(TOP, track(p(5.0, 15.0) * scale, p(35.0, 15.0) * scale, scale));
        sample.drill(p(5.0, 5.0) * scale, scale);

        let name = sample.design.names.intern("R0805");
        let pins = [("1", -1.0), ("2", 1.0)].map(|(number, x)| PackagePin {
            number: sample.design.names.intern(number),
            name: Default::default(),
            at: p(x * scale, 0.0),
            kind: PinKind::Surface,
            first: false,
            land: None,
            properties: PropertySet::default(),
        });
        sample.design.packages.push(Package { name, std_name: name, pins: pins.into(), ..Package::default() });
        for (name, x, nets) in [("R1", 10.0, ["IN", "A"]), ("R2", 20.0, ["A", "B"]), ("R3", 30.0, ["B", "OUT"])] {
            sample.place(name, p(x, 10.0) * scale, nets);
        }
        let designators = ["R1", "R2", "R3"].map(|name| (name.to_owned(), true)).into();
        sample.catalog.bom.push(BomLine { oem_number: "RES-1K".into(), designators, ..BomLine::default() });
        let layer = |name: &str| StackupLayer { name: name.into(), thickness: Some(0.035 * scale), specs: Vec::new() };
        sample.catalog.stackup = vec![layer("Top"), layer("Bottom")];
        sample
    }

    pub fn step(&mut self) -> &mut Step {
        &mut self.design.steps[Id::new(0)]
    }

    pub fn part(&mut self, index: usize) -> &mut Component {
        &mut self.step().components[Id::new(index)]
    }

    pub fn level(&mut self, name: &str, layer: u32, function: Function, side: Option<Side>) {
        let name = self.design.names.intern(name);
        self.design.levels.push(Level { name, layer, function, side });
    }

    pub fn net(&mut self, name: &str) -> NetId {
        let name = self.design.names.intern(name);
        let nets = &mut self.step().nets;
        let known = nets.iter().position(|net| net.name == name);
        known.map_or_else(|| nets.push(Net { name, ..Net::default() }), Id::new)
    }

    pub fn draw(&mut self, level: LevelId, shape: Shape) -> &mut Item {
        self.step().items.push_mut(Item::new(shape, Some(level)))
    }

    pub fn write(&mut self, text: &str, at: Point, size: Point) {
        let string = self.design.names.intern(text);
        self.draw(SILK, Shape::Text(Box::new(Text { string, placement: Placement::moved(at), size })));
    }

    pub fn drill(&mut self, at: Point, diameter: f64) {
        let hole = Hole { at: Point::ORIGIN, diameter, plated: true, span: (1, 2), level: OUTLINE };
        let padstack = self.design.padstacks.push(Padstack { holes: vec![hole], ..Padstack::default() });
        self.step().sites.push(Site::new(padstack, Placement::moved(at), Position::File));
    }

    pub fn place(&mut self, name: &str, at: Point, nets: [&str; 2]) {
        let properties = PropertySet::default();
        let pins = [0, 1].map(|n| {
            let at = at + self.design.packages[Id::new(0)].pins[n].at;
            Pin { at, net: Some(self.net(nets[n])), site: None, properties }
        });
        let component = Component {
            ref_des: self.design.names.intern(name),
            package: Id::new(0),
            placement: Placement::moved(at),
            side: Side::Top,
            part: PartNumber::default(),
            height: None,
            standoff: None,
            populated: true,
            pins: pins.into(),
            properties,
            position: Position::File,
        };
        self.step().components.push(component);
    }

    /// Adds a step that repeats the board.
    pub fn panel(&mut self, placements: &[Placement]) {
        let repeat = |&placement| Repeat { step: Id::new(0), placement, properties: PropertySet::default() };
        let name = self.design.names.intern("panel");
        self.design.steps.push(Step { name, repeats: placements.iter().map(repeat).collect(), ..Step::default() });
    }

    /// What changed from this board to `after`, within 10 µm.
    pub fn diff(&self, after: &Self) -> super::Diff {
        super::diff((&self.design, &self.catalog), (&after.design, &after.catalog), 0.01)
    }
}
