//! The plain geometry that the protocol wants for a land (2.3.5.1) or a join (2.3.8.8), where the
//! model has an instance of a figure or a track that runs in a loop.

use crate::geometry::{Lettering, LineEnd, Path, Placement, Region, Segment, Stroke, Tolerance};
use crate::lep::{Design, Flash, FlashForm, Item, Shape};
use crate::limits;

/// What the pieces are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Only flashes and filled areas will do.
    Land,
    /// Open tracks will do as well.
    Join,
}

/// Takes shapes apart, up to a bound on the copies that this makes.
pub struct Cutter<'a> {
    design: &'a Design,
    /// By figure: how many vertices it has once expanded.
    vertices: Vec<u64>,
    allowance: u64,
}

impl<'a> Cutter<'a> {
    pub fn new(design: &'a Design) -> Self {
        let mut cutter = Self { design, vertices: Vec::new(), allowance: limits::COPIED_VERTICES };
        for figure in design.figures.iter() {
            let sum = figure.items.iter().fold(0, |sum: u64, item| sum.saturating_add(cutter.vertices_of(&item.shape)));
            cutter.vertices.push(sum);
        }
        cutter
    }

    fn vertices_of(&self, shape: &Shape) -> u64 {
        match shape {
            Shape::Figure(instance) => self.vertices[instance.figure.index()].saturating_add(1),
            _ => shape.vertices() as u64,
        }
    }

    /// The material that the item shows, on the item's net. None once the bound is reached.
    pub fn pieces(&mut self, item: &Item, purpose: Purpose) -> Option<Vec<Item>> {
        self.allowance = self.allowance.checked_sub(self.vertices_of(&item.shape))?;
        let (design, tolerance) = (self.design, self.design.tolerance());
        let (mut pieces, mut shapes) = (Vec::new(), Vec::new());
        design.draw_items(std::slice::from_ref(item), Placement::IDENTITY, &mut |drawn| {
            let mut shape = drawn.shape.clone();
            if drawn.placement != Placement::IDENTITY {
                shape.transform(1.0, drawn.placement, |length| tolerance.computed(length));
            }
            add_material(design, shape, purpose, &mut shapes);
            for shape in shapes.drain(..) {
                pieces.push(Item { net: item.net, role: drawn.role, ..Item::new(shape, drawn.level) });
            }
        });
        Some(pieces)
    }
}

/// Adds what the shape covers, in a form that suits the purpose.
fn add_material(design: &Design, shape: Shape, purpose: Purpose, shapes: &mut Vec<Shape>) {
    let tolerance = design.tolerance();
    match (shape, purpose) {
        (Shape::Area(area), _) if !area.solid => {}
        (Shape::Curve(_, None) | Shape::Point(_), _) => {}
        (Shape::Curve(path, Some(stroke)), Purpose::Join) => match halves(&path, stroke) {
            Some(halves) => shapes.extend(halves),
            None => shapes.push(Shape::Curve(path, Some(stroke))),
        },
        (Shape::Curve(path, Some(stroke)), Purpose::Land) if stroke.width > 0.0 => {
            match as_flash(&path, stroke, tolerance) {
                Some(flash) => shapes.push(Shape::Flash(flash)),
                None => shapes.extend(covered(&[path], stroke, tolerance)),
            }
        }
        (Shape::Curve(..), Purpose::Land) => {}
        (Shape::Text(text), Purpose::Land) => {
            let Lettering { paths, stroke } = Lettering::new(&design.names[text.string], text.size);
            let paths: Vec<_> = paths.iter().map(|path| path.placed(text.placement)).collect();
            shapes.extend(covered(&paths, stroke, tolerance));
        }
        (shape, _) => shapes.push(shape),
    }
}

/// The areas that widened paths cover, with chords in place of arcs.
fn covered(paths: &[Path], stroke: Stroke, tolerance: Tolerance) -> impl Iterator<Item = Shape> + use<> {
    let rings: Vec<_> = paths.iter().map(|path| stroke.around(path, tolerance.chord)).collect();
    Shape::areas_of(Region::union_of(&rings, tolerance))
}

/// The flash that covers exactly what a widened line or circle does.
fn as_flash(path: &Path, Stroke { width, end }: Stroke, tolerance: Tolerance) -> Option<Flash> {
    let segment = path.segments().next().filter(|_| path.points.len() == 2)?;
    let tidy = |length| tolerance.computed(length);
    match segment {
        Segment::Line { from, to } => {
            let length = from.distance(to);
            let form = match end {
                LineEnd::Round => FlashForm::Canoe { length: tidy(length + width).max(width), width },
                LineEnd::Square => FlashForm::Rectangle { width: tidy(length + width), height: width },
                LineEnd::Flat => FlashForm::Rectangle { width: tidy(length), height: width },
            };
            let rotation = Placement::normal_angle((to - from).angle().to_degrees());
            Some(Flash { form, at: ((from + to) * 0.5).map(tidy), rotation })
        }
        Segment::Arc { from, to, centre, .. } if from == to => {
            let diameter = 2.0 * from.distance(centre);
            let (outer, inner) = (tidy(diameter + width), tidy(diameter - width));
            let form =
                if inner > 0.0 { FlashForm::Donut { outer, inner } } else { FlashForm::Circle { diameter: outer } };
            Some(Flash { form, at: centre, rotation: 0.0 })
        }
        Segment::Arc { .. } => None,
    }
}

/// A closed track as two open ones, since a closed join is an area (3.3.2.7) and would be filled.
pub fn halves(path: &Path, stroke: Stroke) -> Option<[Shape; 2]> {
    if !path.is_closed() {
        return None;
    }
    let start = path.points[0];
    let segments: Vec<_> = match path.bends[..] {
        [bend] if path.points.len() == 2 => {
            let (centre, clockwise, far) = (bend.centre, bend.clockwise, bend.centre + (bend.centre - start));
            [(start, far), (far, start)].map(|(from, to)| Segment::Arc { from, to, centre, clockwise }).to_vec()
        }
        _ => path.segments().collect(),
    };
    let middle = segments.len() / 2;
    let cut = (middle..segments.len()).chain(1..middle).find(|&index| segments[index].ends().0 != start)?;
    // The halves meet in what were corners, and those are round.
    let stroke = Some(Stroke { end: LineEnd::Round, ..stroke });
    Some([&segments[..cut], &segments[cut..]].map(|half| {
        let mut path = Path::starting_at(half[0].ends().0);
        for &segment in half {
            path.push(segment);
        }
        Shape::Curve(path, stroke)
    }))
}
