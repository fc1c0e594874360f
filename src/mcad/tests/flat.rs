use std::f64::consts::PI;

use super::measure::File;
use super::{assert_near, board, said};
use crate::geometry::{LineEnd, Path, Placement, Point, Stroke, Unit};
use crate::lep::{Catalog, FlashForm, LevelId, Shape, Text};
use crate::mcad::{Defaults, Job, flat, iges};
use crate::testing::sketch::*;
use crate::warning::Warnings;

fn build(sketch: &Sketch, levels: &[LevelId]) -> (File, Vec<String>) {
    let catalog = Catalog { colours: [("Top".to_owned(), [255, 51, 0])].into(), ..Catalog::default() };
    let (mut bytes, mut warnings) = (Vec::new(), Warnings::default());
    let drawing = flat(&Job::new(&sketch.design, &catalog, Defaults::default()), levels, &mut warnings).unwrap();
    iges::write_drawing(&drawing, jiff::Timestamp::UNIX_EPOCH, &mut bytes).unwrap();
    (File::new(&bytes), said(&warnings))
}

fn pour(path: Path) -> Shape {
    Shape::area(path, Vec::new(), true)
}

#[track_caller]
fn assert_areas(file: &File, level: &str, wanted: &[f64]) {
    let areas = file.areas(level);
    assert_eq!(areas.len(), wanted.len(), "{areas:?}");
    areas.iter().zip(wanted).for_each(|(&area, wanted)| assert_near(area, *wanted, 2e-4 * wanted));
}

#[test]
fn artwork_is_merged_and_drilled() {
    let mut sketch = board();
    sketch.draw(TOP, pour(rectangle(1.0, 1.0, 9.0, 9.0)));
    let track = Path::through([Point::new(5.0, 8.0), Point::new(15.0, 8.0)]);
    sketch.draw(TOP, Shape::Curve(track, Some(Stroke { width: 1.0, end: LineEnd::Round })));
    sketch.hole(3.0, 3.0, 2.0);
    sketch.slot(oval(4.0, 2.0, at(9.0, 3.0)));
    sketch.via(15.0, 3.0, (1, 4), "");
    let (file, said) = build(&sketch, &[]);
    let ring = PI * (0.09 - 0.0225);
    assert_areas(&file, "Top", &[ring, 64.0 + 6.0 + PI / 8.0 - PI - (2.0 + PI / 2.0)]);
    ["Inner 1", "Inner 2", "Bottom"].into_iter().for_each(|level| assert_areas(&file, level, &[ring]));
    for (level, wanted) in
        [("Outline", &[200.0][..]), ("Plated holes", &[0.0225 * PI]), ("Unplated holes", &[PI, 4.0 + PI])]
    {
        let curves = file.shapes_on(level);
        assert_eq!(curves.len(), wanted.len());
        curves.iter().zip(wanted).for_each(|(curve, &area)| assert_near(file.enclosed(curve), area, 1e-5));
    }
    assert!(said.is_empty(), "{said:?}");
}

#[test]
fn a_blind_hole_pierces_only_its_own_layers() {
    let mut sketch = board();
    [TOP, BOTTOM].into_iter().for_each(|level| _ = sketch.draw(level, pour(rectangle(1.0, 1.0, 3.0, 3.0))));
    sketch.via(2.0, 2.0, (1, 2), "");
    let (file, _) = build(&sketch, &[]);
    assert_areas(&file, "Top", &[4.0 - 0.0225 * PI]);
    assert_areas(&file, "Bottom", &[4.0]);
}

#[test]
fn chosen_layers_are_drawn_once_in_millimetres_and_their_own_colours() {
    let mut sketch = board();
    sketch.design.unit = Unit::Inch;
    sketch.pad(at(1.0, 1.0), FlashForm::Circle { diameter: 0.1 }, &[TOP, LevelId::new(1), BOTTOM], "");
    let (file, _) = build(&sketch, &[TOP, BOTTOM, TOP]);
    assert_areas(&file, "Top", &[PI * 1.27 * 1.27]);
    assert_eq!((file.all(144).count(), file.all(100).count()), (2, 2));
    let colour = |level| [1, 2, 3].map(|n| file.at(-file.shapes_on(level)[0].color as usize).real(n));
    assert_eq!(colour("Top"), [100.0, 20.0, 0.0]);
    assert_ne!(colour("Bottom"), colour("Top"));
}

#[test]
fn a_file_without_copper_shows_its_other_layers() {
    let mut sketch = Sketch::new();
    sketch.design.levels.iter_mut().for_each(|level| level.layer = 0);
    sketch.draw(TOP, pour(rectangle(1.0, 1.0, 3.0, 3.0)));
    let (file, said) = build(&sketch, &[]);
    assert_areas(&file, "Top", &[4.0]);
    assert_eq!(said, ["missing-value: the outline of step \"main\" (none is drawn)"]);
}

#[test]
fn hairlines_are_curves() {
    let mut sketch = board();
    let zigzag = Path::through((0..12).map(|n| Point::new(n.into(), (n % 2).into())));
    sketch.draw(TOP, Shape::Curve(zigzag, Some(Stroke::default())));
    let (file, _) = build(&sketch, &[TOP]);
    let points = file.points(file.shapes_on("Top")[0]);
    assert_eq!((points.len(), points[11]), (12, [11.0, 1.0, 0.0]));
}

#[test]
fn text_is_lettered_within_its_box_and_reported() {
    let mut sketch = board();
    for (string, size) in [("HL", Point::new(3.0, 2.0)), ("X", Point::ORIGIN)] {
        let string = sketch.name(string);
        sketch.draw(TOP, Shape::Text(Box::new(Text { string, placement: at(1.0, 5.0), size })));
    }
    let (file, said) = build(&sketch, &[TOP]);
    assert_eq!(file.areas("Top").len(), 2);
    let mut points = file.all(142).flat_map(|bound| file.points(file.at(bound.int(4))));
    assert!(points.all(|[x, y, _]| (1.0..=4.0).contains(&x) && (5.0..=7.0).contains(&y)));
    let wanted =
        ["unrepresentable: text \"X\", which has no size", "approximated: text \"HL\", drawn in lepconv's own font"];
    assert_eq!(said, wanted);
}

#[test]
fn a_board_that_lies_face_down_shows_its_other_side() {
    let mut sketch = board();
    sketch.draw(TOP, pour(rectangle(1.0, 1.0, 3.0, 3.0)));
    sketch.draw(BOTTOM, pour(rectangle(1.0, 1.0, 4.0, 4.0)));
    sketch.panel(&[at(0.0, 0.0), at(0.0, 20.0), Placement::new(Point::new(50.0, 0.0), 0.0, true)]);
    sketch.hole(46.0, 4.0, 2.0);
    let (file, _) = build(&sketch, &[]);
    assert_areas(&file, "Top", &[4.0, 4.0, 9.0 - PI / 4.0]);
    assert_areas(&file, "Bottom", &[4.0, 9.0, 9.0]);
    assert_eq!(file.shapes_on("Outline").len(), 3);
}

#[test]
fn a_layer_of_too_many_vertices_is_refused() {
    let mut sketch = Sketch::new();
    let corners = (0..1000).map(|n| Point::polar(5.0, f64::from(n) * PI / 500.0));
    sketch.draw(TOP, pour(Path::polygon(corners)));
    sketch.panel(&vec![Placement::IDENTITY; 60_000]);
    let catalog = Catalog::default();
    let job = Job::new(&sketch.design, &catalog, Defaults::default());
    let error = flat(&job, &[TOP], &mut Warnings::default()).err().unwrap();
    assert_eq!(error.message(), "layer \"Top\" expands past 50000000 vertices");
}
