//! Copies that a panel's drawing shows and its StepRepeat does not count.
//!
//! One exporter states a column and a row too few. Only the panel's drill drawing, which marks the holes of
//! every copy, gives that away.

use crate::geometry::{Bounds, BoxIndex, Placement, Point};
use crate::ipc::xml;
use crate::lep::{Design, Repeat, Step};
use crate::map::context::Forward;
use crate::warning::WarningKind;

/// How far the symbol of a hole reaches from its centre, in millimetres.
const SYMBOL_MM: f64 = 1.5;
/// Fewer holes may be marked by chance.
const FEWEST_HOLES: usize = 3;
/// So many holes are proof enough.
const MOST_HOLES: usize = 32;

/// The copies of one StepRepeat.
pub struct Array<'a> {
    pub element: xml::StepRepeat<'a>,
    pub first: Repeat,
    /// From the first copy to where a further column would start, and a further row.
    pub beyond: [Point; 2],
}

pub fn warn_of_uncounted_copies(cx: &mut Forward, panel: &Step, arrays: &[Array]) {
    if arrays.is_empty() {
        return;
    }
    let evidence = Evidence::of(&cx.design, panel);
    for array in arrays {
        let board = &cx.design.steps[array.first.step];
        let is_shown = |shift| evidence.shows_stray_copy(&cx.design, board, array.first.placement.then(shift));
        let further = match array.beyond.map(Placement::moved).map(is_shown) {
            [true, true] => "column and row",
            [true, false] => "column",
            [false, true] => "row",
            [false, false] => continue,
        };
        let subject = format_args!(
            "the panel's drawing marks the holes of one more {further} of {:?} than its StepRepeat counts; \
             the count is used, so check nx and ny",
            &cx.design.names[board.name]
        );
        cx.warnings.add(WarningKind::Contradiction, array.element.position(), subject);
    }
}

struct Evidence {
    /// The centre of each small shape that the panel itself draws, off the copper.
    symbols: BoxIndex,
    /// The first hole of each copy that the panel places.
    copies: BoxIndex,
    reach: f64,
}

impl Evidence {
    fn of(design: &Design, panel: &Step) -> Self {
        let reach = SYMBOL_MM / design.unit.mm();
        let mut symbols = Vec::new();
        design.draw_items(&panel.items, Placement::IDENTITY, &mut |drawn| {
            let (bounds, is_copper) = (drawn.bounds(), design.copper_layer_of(drawn.level).is_some());
            if !is_copper && bounds.size().x.max(bounds.size().y) <= 2.0 * reach {
                symbols.push(bounds.centre());
            }
        });
        let first_holes: Vec<_> = design.steps.iter().map(|step| design.holes(step).next()).collect();
        let first_hole = |copy: &Repeat| Some(copy.placement.apply(first_holes[copy.step.index()]?.1.at));
        let copies =
            if symbols.is_empty() { Vec::new() } else { panel.repeats.iter().filter_map(first_hole).collect() };
        let index = |points: Vec<Point>| BoxIndex::new(points.into_iter().map(|at| Bounds::of([at])).enumerate());
        Self { symbols: index(symbols), copies: index(copies), reach }
    }

    /// Whether a symbol marks each hole of the board as placed, though no copy lies there.
    fn shows_stray_copy(&self, design: &Design, board: &Step, placement: Placement) -> bool {
        let holes: Vec<_> = design.holes(board).take(MOST_HOLES).map(|(_, hole)| placement.apply(hole.at)).collect();
        let is_near = |index: &BoxIndex, at| index.meeting(Bounds::of([at]).grown(self.reach)).next().is_some();
        holes.len() >= FEWEST_HOLES
            && holes.iter().all(|&at| is_near(&self.symbols, at))
            && !is_near(&self.copies, holes[0])
    }
}
