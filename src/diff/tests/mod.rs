//! Each kind of difference, on a small board.

use crate::geometry::{Path, Placement, Unit};
use crate::lep::*;
use crate::testing::sample::*;

/// The differences between two boards: one after `both`, and one after `both` and `edit`.
fn lines_from(both: impl Fn(&mut Sample), edit: impl FnOnce(&mut Sample)) -> Vec<String> {
    let (mut before, mut after) = (Sample::new(), Sample::new());
    both(&mut before);
    both(&mut after);
    edit(&mut after);
    before.diff(&after).differences.iter().map(ToString::to_string).collect()
}

fn lines(edit: impl FnOnce(&mut Sample)) -> Vec<String> {
    lines_from(|_| {}, edit)
}

fn rename(sample: &mut Sample, index: usize, name: &str) {
    sample.component(index).ref_des = sample.design.names.intern(name);
    sample.catalog.bom[0].designators[index].0 = name.to_owned();
}

fn connect(sample: &mut Sample, part: usize, pin: usize, net: &str) {
    sample.component(part).pins[pin].net = sample.net(net);
}

fn solid(outer: Path, islands: Vec<Path>) -> Shape {
    Shape::area(outer, islands, true)
}

const NONE: [&str; 0] = [];

#[test]
fn units_order_and_a_lone_steps_name_are_no_difference() {
    let mut after = Sample::in_unit(Unit::Inch);
    after.step().items.reverse();
    after.step().components.reverse();
    after.step().name = after.design.names.intern("other");
    assert_eq!(Sample::new().diff(&after).to_string(), "no differences (tolerance 0.01 mm)\n");
}

#[test]
fn each_change_to_a_part_is_told_once() {
    assert_eq!(lines(|s| s.component(0).placement.at.x += 0.009), NONE);
    assert_eq!(lines(|s| s.component(0).placement.at.x += 2.5), ["part R1 moved: (10, 10) -> (12.5, 10)"]);
    assert_eq!(lines(|s| s.component(1).placement.rotation = 90.0), ["part R2 turned: 0° -> 90° at (20, 10)"]);
    assert_eq!(lines(|s| s.component(1).side = Side::Bottom), ["part R2 flipped: top -> bottom at (20, 10)"]);
    assert_eq!(lines(|s| rename(s, 2, "R9")), ["part R9 renamed: R3 -> R9 at (30, 10)"]);
    assert_eq!(lines(|s| s.component(0).height = Some(2.0)), ["part R1 changed height: (none) -> 2 mm at (10, 10)"]);
    let renumbered = lines(|s| s.component(0).part.vendor = s.design.names.intern("RC0805"));
    assert_eq!(renumbered, ["part R1 changed part number: (none) -> RC0805 at (10, 10)"]);
    let unplaced = lines(|s| (s.component(0).populated, s.catalog.bom[0].designators[0].1) = (false, false));
    assert_eq!(unplaced, ["part R1 changed: placed -> not placed at (10, 10)"]);
    let repackaged = lines(|s| {
        let package = Package { std_name: s.design.names.intern("R0603"), ..s.design.packages[Id::new(0)].clone() };
        s.component(0).package = s.design.packages.push(package);
    });
    assert_eq!(repackaged, ["part R1 changed package: R0805 -> R0603 at (10, 10)"]);
}

#[test]
fn parts_come_and_go() {
    let added = lines(|s| s.place("R10", p(20.0, 5.0), ["A", "NEW"]));
    assert_eq!(added, ["part R10 added: R0805 on the top at (20, 5)", "net NEW added"]);
    let removed = lines(|s| s.step().components = s.step().components.iter().skip(1).cloned().collect());
    assert_eq!(removed, ["part R1 removed: R0805 on the top at (10, 10)"]);
}

#[test]
fn the_wiring_tells_swapped_names_from_swapped_places() {
    let names = lines(|s| [(0, "R2"), (1, "R1")].into_iter().for_each(|(index, name)| rename(s, index, name)));
    assert_eq!(names, ["part R1 renamed: R2 -> R1 at (20, 10)", "part R2 renamed: R1 -> R2 at (10, 10)"]);
    let places = lines(|s| (s.component(0).placement.at.x, s.component(1).placement.at.x) = (20.0, 10.0));
    assert_eq!(places, ["part R1 moved: (10, 10) -> (20, 10)", "part R2 moved: (20, 10) -> (10, 10)"]);
}

#[test]
fn another_convention_for_the_same_pins_is_no_turn() {
    let mirrored =
        |degrees| move |s: &mut Sample| s.component(0).placement = Placement::new(p(10.0, 10.0), degrees, true);
    assert_eq!(lines(mirrored(180.0)), NONE);
    assert_eq!(lines(mirrored(0.0)), ["part R1 turned: 0° -> 0°, mirrored at (10, 10)"]);
}

#[test]
fn nets_are_known_by_their_pins() {
    let name = |s: &mut Sample, net: usize, name| s.step().nets[Id::new(net)].name = s.design.names.intern(name);
    assert_eq!(lines(|s| name(s, 1, "SENSE")), ["net SENSE renamed: A -> SENSE"]);
    assert_eq!(lines(|s| connect(s, 0, 1, "B")), ["pin R1.2 changed net: A -> B at (11, 10)"]);
    assert_eq!(lines(|s| s.component(1).pins[0].net = None), ["pin R2.1 changed net: A -> (none) at (19, 10)"]);
    assert_eq!(lines_from(|s| name(s, 0, "Unused_1"), |s| name(s, 0, "unconnected-(R1-Pad1)")), NONE);
    let joined = lines_from(|s| name(s, 0, "Unused_1"), |s| connect(s, 2, 1, "Unused_1"));
    assert_eq!(joined[0], "pin R1.1 changed net: (none) -> Unused_1 at (9, 10)");
}

#[test]
fn holes_and_slots() {
    assert_eq!(lines(|s| s.plated_hole(p(5.0, 5.0), 1.0)), NONE);
    assert_eq!(lines(|s| s.plated_hole(p(30.0, 5.0), 3.2)), ["hole 3.2 mm plated added at (30, 5)"]);
    assert_eq!(lines(|s| s.step().sites = Table::default()), ["hole 1 mm plated removed at (5, 5)"]);
    assert_eq!(
        lines(|s| s.step().sites[Id::new(0)].placement.at.y = 6.0),
        ["hole 1 mm plated moved: (5, 5) -> (5, 6)"]
    );
    let unplated = lines(|s| s.design.padstacks[Id::new(0)].holes[0].plated = false);
    assert_eq!(unplated, ["hole changed: 1 mm plated -> 1 mm unplated at (5, 5)"]);

    let slot = |s: &mut Sample, left, right| {
        let curve = Shape::Curve(rectangle(left, 2.0, right, 3.0), None);
        s.draw(OUTLINE, curve).role = Role::Slot { plated: false, reach: crate::lep::Reach::Through };
    };
    assert_eq!(lines(|s| slot(s, 10.0, 14.0)), ["slot 4 x 1 mm unplated added at (12, 2.5)"]);
    let longer = lines_from(|s| slot(s, 10.0, 14.0), |s| slot(s, 9.0, 15.0));
    assert_eq!(longer, ["slot changed: 4 x 1 mm unplated -> 6 x 1 mm unplated at (12, 2.5)"]);
}

#[test]
fn the_outline_grows_and_shrinks() {
    let changed = lines(|s| s.step().items[0].shape = Shape::Curve(rectangle(1.0, 0.0, 42.0, 20.0), None));
    assert_eq!(changed, ["outline grew: 40 mm² at (41, 10)", "outline shrank: 20 mm² at (0.5, 10)"]);
}

#[test]
fn artwork_is_compared_by_what_it_covers() {
    let canoe = Flash { form: FlashForm::Canoe { length: 31.0, width: 1.0 }, at: p(20.0, 15.0), rotation: 0.0 };
    assert_eq!(lines(|s| s.step().items[1].shape = Shape::Flash(canoe)), NONE);
    assert_eq!(lines(|s| _ = s.draw(TOP, track(p(6.0, 15.0), p(9.0, 15.0), 0.5))), NONE);
    assert_eq!(lines(|s| s.step().items[1].shape = track(p(5.0, 15.008), p(35.0, 15.008), 1.0)), NONE);
    assert_eq!(lines(|s| s.step().items[1].shape = track(p(5.0, 15.012), p(35.0, 15.012), 1.0)).len(), 2);
    // The track already covers the half below y = 15.5.
    let stub = lines(|s| _ = s.draw(TOP, solid(rectangle(10.0, 15.0, 12.0, 16.0), Vec::new())));
    assert_eq!(stub, ["layer Top gained artwork: 1 mm² at (11, 15.75)"]);
}

#[test]
fn a_new_island_in_a_plane_is_all_that_differs() {
    let plane = |islands| solid(rectangle(1.0, 1.0, 39.0, 19.0), islands);
    let cut = lines_from(
        |s| _ = s.draw(BOTTOM, plane(Vec::new())),
        |s| s.step().items[2].shape = plane(vec![rectangle(4.0, 4.0, 7.0, 6.0)]),
    );
    assert_eq!(cut, ["layer Bottom lost artwork: 6 mm² at (5.5, 5)"]);
}

#[test]
fn text_and_lines_without_width_are_artwork() {
    let line = lines(|s| _ = s.draw(SILK, Shape::Curve(Path::through([p(1.0, 1.0), p(3.0, 1.0)]), None)));
    assert!(matches!(&line[..], [only] if only.starts_with("layer Silk gained") && only.ends_with("at (2, 1)")));
    let reworded =
        lines_from(|s| s.write("REV F", p(0.0, 0.0), p(30.0, 10.0)), |s| s.write("REV E", p(0.0, 0.0), p(30.0, 10.0)));
    assert!(matches!(&reworded[..], [only] if only.starts_with("layer Silk gained")), "{reworded:?}");
}

#[test]
fn layers_and_the_stack_up() {
    assert_eq!(lines(|s| s.level("Notes", 0, Function::Annotation, None)), ["layer Notes added: annotation"]);
    let renamed = lines(|s| {
        s.design.levels[TOP].name = s.design.names.intern("F.Cu");
        s.catalog.stackups.all[Id::new(0)].layers[0].name = "F.Cu".into();
    });
    assert_eq!(renamed, ["layer F.Cu renamed: Top -> F.Cu"]);
    let thicker = lines(|s| s.catalog.stackups.all[Id::new(0)].layers[1].thickness = Some(0.04));
    assert_eq!(thicker, ["stack-up Bottom thickness changed: 0.035 mm -> 0.04 mm"]);
    assert_eq!(
        lines(|s| s.catalog.stackups.all[Id::new(0)].layers.reverse()),
        ["stack-up order changed: Top, Bottom -> Bottom, Top"]
    );
}

#[test]
fn the_bom_and_the_avl() {
    let value =
        |text: &'static str| move |s: &mut Sample| s.catalog.bom[0].characteristics = vec![("R".into(), text.into())];
    assert_eq!(lines_from(value("4.70"), value("4.7")), NONE);
    assert_eq!(lines_from(value("4.7"), value("47")), ["BOM line RES-1K R changed: 4.7 -> 47"]);
    let internal = |s: &mut Sample| s.catalog.bom[0].internal_number = "RES-1K".into();
    assert_eq!(lines_from(internal, |s| s.catalog.bom[0].oem_number.clear()), NONE);
    let fewer = lines(|s| s.catalog.bom[0].designators.truncate(2));
    assert_eq!(fewer, ["BOM line RES-1K designators changed: R3 -> (none)"]);
    assert_eq!(lines(|s| s.catalog.bom.clear()), ["BOM line RES-1K removed: R1, R2, R3"]);
    let second = Alternate { maker: "Maker".into(), part_number: "X1".into(), chosen: false, qualified: true };
    let sourced = lines(|s| s.catalog.bom[0].alternates.push(second));
    assert_eq!(sourced, ["AVL for RES-1K changed: (none) -> Maker X1 (qualified)"]);
}

#[test]
fn copies_on_a_panel() {
    let two = |s: &mut Sample| s.panel(&[Placement::IDENTITY, Placement::moved(p(50.0, 0.0))]);
    assert_eq!(lines(two), ["step panel1 added"]);
    assert_eq!(lines_from(two, |s| s.design.steps[Id::new(1)].repeats.reverse()), NONE);
    let mirrored = lines_from(two, |s| s.design.steps[Id::new(1)].repeats[1].placement.mirror = true);
    assert_eq!(mirrored, ["copy of board moved: (50, 0), 0° -> (50, 0), 0°, mirrored in step panel1"]);
    let fewer = lines_from(two, |s| s.design.steps[Id::new(1)].repeats.truncate(1));
    assert_eq!(fewer, ["copy of board removed: 0° at (50, 0) in step panel1"]);
}

#[test]
fn json_keeps_a_name_as_it_is_and_the_terminal_does_not() {
    let mut after = Sample::new();
    rename(&mut after, 0, "R\u{1b}");
    let diff = Sample::new().diff(&after);
    let expected = serde_json::json!({ "tolerance_mm": 0.01, "differences": [{
        "kind": "part-renamed", "subject": "R\u{1b}", "step": null, "before": "R1", "after": "R\u{1b}",
        "places": [{ "x_mm": 10.0, "y_mm": 10.0, "width_mm": 0.0, "height_mm": 0.0, "area_mm2": 0.0 }],
    }]});
    assert_eq!(serde_json::to_value(&diff).unwrap(), expected);
    assert!(!diff.to_string().contains('\u{1b}'));
}

#[test]
fn a_widened_track_counts_where_a_pour_does_not_already_cover_it() {
    let track = |width| {
        let stroke = crate::geometry::Stroke { width, end: crate::geometry::LineEnd::Flat };
        Shape::Curve(Path::through([p(100.0, 0.0), p(120.0, 0.0)]), Some(stroke))
    };
    // A pour with a thousand teeth far from the track. It covers the track from x = 110 on, but for a window.
    let teeth = (0..=1000).map(|n| p(130.0 - f64::from(n) / 50.0, 20.0 + f64::from(n % 2)));
    let outer = Path::polygon([p(110.0, -5.0), p(130.0, -5.0)].into_iter().chain(teeth));
    let window = Path::polygon([p(112.0, -1.0), p(114.0, -1.0), p(114.0, 1.0), p(112.0, 1.0)]);
    let gained = |widths: [f64; 2]| {
        let [before, after] = widths.map(|width| {
            let mut sample = Sample::new();
            let level = sample.design.copper_levels().first().copied();
            let shapes = [track(width), solid(outer.clone(), vec![window.clone()])];
            sample.step().items.extend(shapes.map(|shape| Item::new(shape, level)));
            sample
        });
        before.diff(&after).differences.iter().flat_map(|found| &found.places).map(|place| place.area_mm2).sum::<f64>()
    };
    assert!((gained([0.2, 0.3]) - 0.1 * 12.0).abs() < 1e-3);
    // Each edge moves by 12 µm, and then by 9 µm. The tolerance is 10.
    assert!((gained([0.2, 0.224]) - 0.024 * 12.0).abs() < 1e-3);
    assert_eq!(gained([0.2, 0.218]), 0.0);
}
