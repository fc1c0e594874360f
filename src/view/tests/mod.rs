//! What lands where in each kind of picture.

use std::io::Read;

use base64::Engine;
use tiny_skia::Pixmap;

use super::*;
use crate::geometry::{Path, Placement, Point, Unit};
use crate::lep::{Flash, FlashForm, Id, Shape, Table};
use crate::testing::sample::*;

/// What a pixel shows, going by its hue.
#[derive(Debug, PartialEq)]
enum Seen {
    Nothing,
    Substrate,
    Red,
    Green,
    Blue,
    White,
}

fn render(sample: &Sample, format: ViewFormat, levels: &[LevelId], diff: Option<&Diff>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let request = Request { format, levels, title: "</title><script>\u{1}&", warnings: &[], diff, findings: None };
    write(&sample.design, &sample.catalog, request, &mut bytes).unwrap();
    bytes
}

fn text(sample: &Sample, format: ViewFormat) -> String {
    String::from_utf8(render(sample, format, &[], None)).unwrap()
}

/// A PNG of something that reaches from the origin to `size`, in millimetres.
struct Picture(Pixmap, Point);

impl Picture {
    fn of(sample: &Sample, levels: &[LevelId]) -> Self {
        Self(Pixmap::decode_png(&render(sample, ViewFormat::Png, levels, None)).unwrap(), p(40.0, 20.0))
    }

    fn at(&self, x: f64, y: f64) -> Seen {
        let Self(pixmap, size) = self;
        let margin = 0.025 * size.length();
        let scale = f64::from(pixmap.width()) / (size.x + 2.0 * margin);
        let pixel = pixmap.pixel(((x + margin) * scale) as u32, ((size.y + margin - y) * scale) as u32).unwrap();
        match (pixel.red(), pixel.green(), pixel.blue()) {
            (150.., 150.., 120..) => Seen::White,
            (150.., _, _) => Seen::Red,
            (_, 150.., _) => Seen::Green,
            (_, _, 80..) => Seen::Blue,
            (_, 30.., _) => Seen::Substrate,
            _ => Seen::Nothing,
        }
    }
}

#[test]
fn copper_and_holes_land_where_they_are_in_any_unit() {
    for unit in [Unit::Millimetre, Unit::Inch, Unit::Micron] {
        let picture = Picture::of(&Sample::in_unit(unit), &[]);
        assert_eq!(picture.0.width(), 1600);
        let seen = [(20.0, 15.4), (20.0, 15.6), (35.4, 15.0), (35.45, 15.45), (5.0, 5.4), (5.0, 5.6), (-0.5, 10.0)];
        use Seen::*;
        assert_eq!(seen.map(|(x, y)| picture.at(x, y)), [Red, Substrate, Red, Substrate, Nothing, Substrate, Nothing]);
    }
}

#[test]
fn only_the_chosen_layers_show() {
    let mut sample = Sample::new();
    sample.draw(BOTTOM, track(p(20.0, 2.0), p(20.0, 18.0), 1.0));
    let (all, bottom) = (Picture::of(&sample, &[]), Picture::of(&sample, &[BOTTOM]));
    assert_eq!([all.at(20.0, 15.0), all.at(20.0, 3.0)], [Seen::Red, Seen::Blue]);
    assert_eq!([bottom.at(20.0, 15.0), bottom.at(10.0, 15.0)], [Seen::Blue, Seen::Substrate]);
}

#[test]
fn arcs_bulge_the_right_way_and_stay_arcs() {
    let mut half_disc = Path::starting_at(p(16.0, 4.0));
    half_disc.arc_to(p(24.0, 4.0), p(20.0, 4.0), true);
    half_disc.close();
    let mut sample = Sample::new();
    sample.draw(TOP, Shape::area(half_disc, vec![Path::circle(p(20.0, 5.0), 0.5)], true));
    let picture = Picture::of(&sample, &[TOP]);
    // 2.75 and 2.9 lie either side of 4 cos 45°.
    let seen = [(22.75, 6.75), (22.9, 6.9), (20.0, 3.0), (20.0, 5.0)].map(|(x, y)| picture.at(x, y));
    assert_eq!(seen, [Seen::Red, Seen::Substrate, Seen::Substrate, Seen::Substrate]);
    let svg = text(&sample, ViewFormat::Svg);
    assert!(
        svg.contains("M0 0a400000 400000 0 0 0 400000 400000a400000 400000 0 0 0 400000 -400000l-800000 0z"),
        "{svg}"
    );
}

#[test]
fn islands_that_overlap_or_cross_the_edge_still_cut() {
    let mut sample = Sample::new();
    let islands = vec![rectangle(12.0, 3.0, 16.0, 6.0), rectangle(14.0, 3.0, 22.0, 6.0)];
    sample.draw(TOP, Shape::area(rectangle(10.0, 2.0, 20.0, 8.0), islands, true));
    let picture = Picture::of(&sample, &[TOP]);
    assert_eq!([11.0, 15.0, 21.0].map(|x| picture.at(x, 4.0)), [Seen::Red, Seen::Substrate, Seen::Substrate]);
}

#[test]
fn text_and_lines_without_width_show() {
    let mut sample = Sample::new();
    sample.write("T", p(20.0, 1.0), p(6.0, 10.0));
    let picture = Picture::of(&sample, &[SILK]);
    let seen = [(23.0, 5.0), (21.5, 9.5), (21.5, 5.0)].map(|(x, y)| picture.at(x, y));
    assert_eq!(seen, [Seen::White, Seen::White, Seen::Substrate]);

    sample.draw(SILK, Shape::Curve(Path::through([p(30.0, 2.0), p(30.0, 8.0)]), None));
    let picture = Picture::of(&sample, &[SILK]);
    assert!((-3..=3).any(|n| picture.at(30.0 + 0.015 * f64::from(n), 5.0) == Seen::White));
}

#[test]
fn a_panel_turns_each_copy_and_lays_a_mirrored_one_face_down() {
    let mut sample = Sample::new();
    let bar = Flash { form: FlashForm::Rectangle { width: 6.0, height: 1.0 }, at: p(30.0, 5.0), rotation: 45.0 };
    sample.draw(TOP, Shape::Flash(bar));
    // A quarter turn and a mirror exchange x and y.
    sample.panel(&[Placement::IDENTITY, Placement::new(p(50.0, 0.0), 90.0, true)]);
    let seen = |level| {
        let picture = Picture(Picture::of(&sample, &[level]).0, p(70.0, 40.0));
        [(65.0, 20.0), (55.0, 5.0), (56.5, 31.5), (53.5, 31.5), (31.5, 6.5)].map(|(x, y)| picture.at(x, y))
    };
    assert_eq!(seen(BOTTOM), [Seen::Blue, Seen::Nothing, Seen::Blue, Seen::Substrate, Seen::Substrate]);
    assert_eq!(seen(TOP), [Seen::Substrate, Seen::Nothing, Seen::Substrate, Seen::Substrate, Seen::Red]);
    assert!(text(&sample, ViewFormat::Svg).contains(r#"transform="translate(500000 0) scale(-1 1) rotate(90)""#));
}

#[test]
fn differences_are_red_and_green() {
    let mut after = Sample::in_unit(Unit::Inch);
    after.step().items[1].shape = track(p(5.0, 2.0) * (1.0 / 25.4), p(35.0, 2.0) * (1.0 / 25.4), 1.0 / 25.4);
    let png = render(&after, ViewFormat::Png, &[], Some(&Sample::new().diff(&after)));
    let picture = Picture(Pixmap::decode_png(&png).unwrap(), p(40.0, 20.0));
    assert_eq!([picture.at(20.0, 15.0), picture.at(20.0, 2.0)], [Seen::Red, Seen::Green]);
}

#[test]
fn a_file_with_nothing_to_draw_says_so() {
    let mut sample = Sample::new();
    sample.design.steps = Table::default();
    let pixmap = Picture::of(&sample, &[]).0;
    assert!(pixmap.pixels().iter().any(|pixel| pixel.red() > 150));
}

#[test]
fn names_never_become_markup() {
    let hostile = "</script><img src=x>\"";
    let mut sample = Sample::new();
    let name = sample.design.names.intern(hostile);
    (sample.component(0).ref_des, sample.design.levels[TOP].name, sample.step().nets[Id::new(0)].name) =
        (name, name, name);

    let svg = text(&sample, ViewFormat::Svg);
    assert!(svg.contains("<title>&lt;/script&gt;&lt;img src=x&gt;&quot;</title>"));
    assert!(!svg.contains("<script") && !svg.contains('\u{1}'));

    let html = text(&sample, ViewFormat::Html);
    assert_eq!(
        [html.matches("<script").count(), html.matches("</script").count(), html.matches("<img").count()],
        [2, 2, 0]
    );
    let packed = html.split_once(r#"gzip">"#).unwrap().1.split_once('<').unwrap().0;
    let mut json = String::new();
    let gzip = base64::engine::general_purpose::STANDARD.decode(packed).unwrap();
    flate2::read::GzDecoder::new(&gzip[..]).read_to_string(&mut json).unwrap();
    let data: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!([&data["things"][0]["name"], &data["layers"][0]["name"], &data["nets"][0]], [hostile; 3]);
}

fn case(name: &str) -> String {
    let board = crate::Board::open(format!("fixtures/board/{name}.xml")).unwrap();
    let mut bytes = Vec::new();
    board.view(&mut bytes, &crate::ViewOptions::new(ViewFormat::Svg)).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn back_drills_islands_and_embedded_parts_are_told_apart() {
    let drilled = case("backdrill-layer");
    assert!(drilled.contains("Back drills") && !drilled.contains("Blind and buried"));
    // The substrate is always even-odd.
    assert_eq!(case("cavity-island").matches("evenodd").count(), 2);
    let embedded = case("embedded-part");
    assert!(embedded.contains("Parts, top") && !embedded.contains("Parts, inner"));
}
