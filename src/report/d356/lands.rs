//! Measures the lands of padstacks.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::geometry::{Bounds, Placement, Point, Region};
use crate::lep::{Design, Drawn, FlashForm, PadstackId, Role, Shape};

/// The box around a land. A round land has no height, as in the format.
#[derive(Clone, Copy)]
pub struct Land {
    pub placement: Placement,
    pub size: Point,
    /// Whether there is copper at the middle of the box, as there is not in a ring or an L.
    pub has_middle: bool,
}

impl Land {
    pub fn placed(self, placement: Placement) -> Self {
        Self { placement: self.placement.then(placement), ..self }
    }

    pub fn bounds(self) -> Bounds {
        let half = Point::new(self.size.x, if self.size.y == 0.0 { self.size.x } else { self.size.y }) * 0.5;
        self.placement.apply_bounds(Bounds::of([half * -1.0, half]))
    }
}

/// Each padstack's lands, measured once however many sites have them.
pub struct Lands<'a> {
    design: &'a Design,
    measured: Vec<OnceCell<BTreeMap<u32, Land>>>,
}

impl<'a> Lands<'a> {
    pub fn new(design: &'a Design) -> Self {
        Self { design, measured: vec![OnceCell::new(); design.padstacks.len()] }
    }

    /// By physical layer, in the padstack's coordinates.
    pub fn of(&self, padstack: PadstackId) -> &BTreeMap<u32, Land> {
        let design = self.design;
        self.measured[padstack.index()].get_or_init(|| {
            let mut shapes = BTreeMap::<u32, Vec<Drawn>>::new();
            design.draw_items(&design.padstacks[padstack].lands, Placement::IDENTITY, &mut |drawn| {
                if let Some(layer) = copper_layer(design, &drawn) {
                    shapes.entry(layer).or_default().push(drawn);
                }
            });
            shapes.into_iter().map(|(layer, shapes)| (layer, measure(design, &shapes))).collect()
        })
    }
}

/// The physical layer on which a shape is copper.
pub fn copper_layer(design: &Design, drawn: &Drawn) -> Option<u32> {
    design.copper_layer_of(drawn.level).filter(|_| matches!(drawn.role, Role::Artwork | Role::Fiducial(..)))
}

/// Whether the shape covers each of the points.
pub fn covers(design: &Design, drawn: &Drawn, points: &[Point]) -> Vec<bool> {
    // Most shapes are plain flashes with the one point at their middle, which needs no polygon.
    if let (Shape::Flash(flash), &[point]) = (drawn.shape, points)
        && !matches!(flash.form, FlashForm::Donut { .. })
        && drawn.placement.apply(flash.at).distance(point) < design.tolerance().chord
    {
        return vec![true];
    }
    let region = Region::union_of(&drawn.rings(design), design.tolerance());
    region.locate(points).iter().map(Option::is_some).collect()
}

/// Measures along the first shape's own axes, so that a turned land keeps its size.
fn measure(design: &Design, shapes: &[Drawn]) -> Land {
    let (turn, round) = match shapes[0].shape {
        Shape::Flash(flash) => {
            (flash.rotation, matches!(flash.form, FlashForm::Circle { .. } | FlashForm::Donut { .. }))
        }
        _ => (0.0, false),
    };
    let placement = Placement::new(Point::ORIGIN, turn, false).then(shapes[0].placement);
    let local = |drawn: &Drawn| drawn.shape.placed(drawn.placement.then(placement.inverse())).bounds();
    let bounds = shapes.iter().map(local).fold(Bounds::EMPTY, Bounds::union);
    let (placement, size) = (Placement { at: placement.apply(bounds.centre()), ..placement }, bounds.size());
    let has_middle = shapes.iter().any(|drawn| covers(design, drawn, &[placement.at])[0]);
    Land { placement, has_middle, size: if round && shapes.len() == 1 { Point::new(size.x, 0.0) } else { size } }
}
