use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::check::copper;
use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::check::selection::Selection;
use crate::geometry::{Path, Placement, Point};
use crate::lep::{Catalog, FlashForm, Shape, ShortNames};
use crate::testing::sample::track;
use crate::testing::sketch::*;

/// A kind of shape, its net, its place and its size, on a grid that makes shapes abut exactly.
type Piece = (u8, usize, (u8, u8), (u8, u8));

fn board(pieces: &[Piece]) -> Sketch {
    let mut sketch = Sketch::new();
    for &(kind, net, (x, y), (width, height)) in pieces {
        let [x, y, width, height] = [x, y, width, height].map(|steps| f64::from(steps) / 2.0);
        let (name, corner, size) = (["A", "B", "C", "D", ""][net], Point::new(x, y), Point::new(width, height));
        let net = sketch.net(name);
        let outer = rectangle(x, y, x + 3.0 * width, y + 3.0 * height);
        let island = Path::circle(corner + size * 1.5, width.min(height));
        match kind {
            0 => sketch.draw(TOP, track(corner, corner + size, 0.5)).net = net,
            1 => sketch.draw(TOP, Shape::area(outer, vec![island], true)).net = net,
            2 => sketch.draw(TOP, Shape::area(Path::circle(corner, width), Vec::new(), true)).net = net,
            3 => sketch.via(x, y, (1, 4), name),
            _ => {
                let placement = Placement::new(corner, 30.0 * height, true);
                sketch.pad(placement, FlashForm::Rectangle { width, height: 0.5 }, &[TOP], name);
            }
        }
    }
    sketch
}

fn shorted_nets(sketch: &Sketch, rules: &[Rule]) -> Vec<Vec<String>> {
    let mut findings = Findings::of(Selection::of(rules.iter().copied()));
    copper::check(&sketch.design, &ShortNames::new(&sketch.design), &Catalog::default(), &mut findings);
    let report = findings.into_report(false);
    let shorts = report.findings().iter().filter(|finding| finding.rule == "copper-short");
    shorts.map(|finding| finding.copper.clone().unwrap().nets).collect()
}

#[test]
fn a_via_is_shorted_to_a_pour_unless_an_island_clears_it() {
    let pour = (1, 0, (0, 0), (4, 4));
    let shorts = |place| shorted_nets(&board(&[pour, (3, 1, place, (1, 1))]), &[Rule::CopperShort]);
    assert_eq!(shorts((1, 1)), [["A", "B"]]);
    assert!(shorts((6, 6)).is_empty() && shorts((14, 6)).is_empty());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2581), ..ProptestConfig::default() })]

    /// A search for opens needs every conductor, so it turns the screen off.
    #[test]
    fn the_screen_hides_no_short(
        pieces in prop::collection::vec((0..5_u8, 0..5_usize, (0..30_u8, 0..30_u8), (1..6_u8, 1..6_u8)), 2..14),
    ) {
        let sketch = board(&pieces);
        let exact = shorted_nets(&sketch, &[Rule::CopperShort, Rule::CopperOpen]);
        prop_assert_eq!(shorted_nets(&sketch, &[Rule::CopperShort]), exact);
    }
}
