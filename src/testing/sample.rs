//! A small board for the tests of comparing and of drawing.

use std::ops::{Deref, DerefMut};

use crate::geometry::{LineEnd, Path, Placement, Point, Stroke, Unit};
use crate::lep::*;
use crate::testing::sketch::Sketch;
pub use crate::testing::sketch::rectangle;
use crate::warning::Position;

pub const TOP: LevelId = Id::new(0);
pub const BOTTOM: LevelId = Id::new(1);
pub const SILK: LevelId = Id::new(2);
pub const OUTLINE: LevelId = Id::new(3);

pub fn p(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

pub fn track(from: Point, to: Point, width: f64) -> Shape {
    Shape::Curve(Path::through([from, to]), Some(Stroke { width, end: LineEnd::Round }))
}

/// 40 by 20 mm. R1, R2 and R3 stand at x = 10, 20 and 30 on y = 10, chained by the nets IN, A, B and
/// OUT; a 1 mm hole is at (5, 5); and a track runs along y = 15 on the top.
pub struct Sample {
    sketch: Sketch,
    pub catalog: Catalog,
}

impl Deref for Sample {
    type Target = Sketch;

    fn deref(&self) -> &Sketch {
        &self.sketch
    }
}

impl DerefMut for Sample {
    fn deref_mut(&mut self) -> &mut Sketch {
        &mut self.sketch
    }
}

impl Sample {
    pub fn new() -> Self {
        Self::in_unit(Unit::Millimetre)
    }

    pub fn in_unit(unit: Unit) -> Self {
        let mut sample = Self { sketch: Sketch::empty("board"), catalog: Catalog::default() };
        sample.design.unit = unit;
        let scale = 1.0 / unit.mm();
        sample.level("Top", 1, Function::Signal, Some(Side::Top));
        sample.level("Bottom", 2, Function::Signal, Some(Side::Bottom));
        sample.level("Silk", 0, Function::Silkscreen, Some(Side::Top));
        sample.level("(outline)", 0, Function::SubstrateOutline, None);
        let edge = rectangle(0.0, 0.0, 40.0 * scale, 20.0 * scale);
        sample.draw(OUTLINE, Shape::Curve(edge, None)).role = Role::LayerOutline;
        sample.draw(TOP, track(p(5.0, 15.0) * scale, p(35.0, 15.0) * scale, scale));
        sample.plated_hole(p(5.0, 5.0) * scale, scale);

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
        let layer =
            |name: &str| StackupLayer { name: name.into(), thickness: Some(0.035 * scale), ..StackupLayer::default() };
        let stackup = Stackup { layers: vec![layer("Top"), layer("Bottom")], ..Stackup::default() };
        sample.catalog.stackups = Stackups::uniform(&sample.design, stackup);
        sample
    }

    pub fn component(&mut self, index: usize) -> &mut Component {
        &mut self.step().components[Id::new(index)]
    }

    pub fn write(&mut self, text: &str, at: Point, size: Point) {
        let string = self.design.names.intern(text);
        self.draw(SILK, Shape::Text(Box::new(Text { string, placement: Placement::moved(at), size })));
    }

    pub fn plated_hole(&mut self, at: Point, diameter: f64) {
        let hole =
            Hole { at: Point::ORIGIN, diameter, plated: true, span: (1, 2), level: OUTLINE, kind: Default::default() };
        let padstack = self.design.padstacks.push(Padstack { holes: vec![hole], ..Padstack::default() });
        self.step().sites.push(Site::new(padstack, Placement::moved(at), Position::File));
    }

    pub fn place(&mut self, name: &str, at: Point, nets: [&str; 2]) {
        let properties = PropertySet::default();
        let pins = [0, 1].map(|n| {
            let at = at + self.design.packages[Id::new(0)].pins[n].at;
            Pin { at, net: self.net(nets[n]), site: None, properties }
        });
        self.mount(name, Id::new(0), Placement::moved(at), pins.into());
    }

    /// What changed from this board to `after`, within 10 µm.
    pub fn diff(&self, after: &Self) -> crate::diff::Diff {
        crate::diff::diff((&self.design, &self.catalog), (&after.design, &after.catalog), 0.01)
    }
}
