//! The structures that Volume 2 prescribes where the model has others.

use super::{assert_survives, encoded, line, of_kind, reals, tags};
use crate::geometry::{LineEnd, Path, Placement, Point, Stroke};
use crate::iges::{Entity, File, Kind, Pointer, Use, form};
use crate::lep::encode::{Cover, encode};
use crate::lep::{
    Design, FiducialScope, Figure, Flash, FlashForm, Instance, Item, Role, Shape, Side, SiteId, Text, decode,
};
use crate::testing::sketch::{BOTTOM, Sketch, TOP, at, rectangle};
use crate::warning::Warnings;

const ROUND: Stroke = Stroke { width: 0.2, end: LineEnd::Round };

fn square() -> Shape {
    Shape::area(rectangle(-1.0, -1.0, 1.0, 1.0), Vec::new(), true)
}

/// An instance of a new figure of these shapes.
fn figure(sketch: &mut Sketch, shapes: impl IntoIterator<Item = Shape>, placement: Placement) -> Shape {
    let name = sketch.name(&format!("figure {}", sketch.design.figures.len()));
    let items = shapes.into_iter().map(|shape| Item::new(shape, None)).collect();
    let figure = sketch.design.figures.push(Figure { name, items, ..Figure::default() });
    Shape::Figure(Instance { figure, placement })
}

/// A site whose one land, on the top, is this shape.
fn site(sketch: &mut Sketch, land: Shape, placement: Placement) -> SiteId {
    let id = sketch.pad(placement, FlashForm::Circle { diameter: 1.0 }, &[TOP], "");
    let name = sketch.name(&format!("padstack {}", id.index()));
    let padstack = sketch.design.padstacks.last_mut().unwrap();
    (padstack.name, padstack.lands[0].shape) = (name, land);
    id
}

fn members<'a>(file: &'a File, definition: Entity<'_>) -> Vec<Entity<'a>> {
    definition.members().map(|member| file.get(member).unwrap()).collect()
}

fn named<'a>(file: &'a File, name: &str) -> Entity<'a> {
    of_kind(file, Kind::SUBFIGURE_DEFINITION).into_iter().find(|definition| definition.string(2) == name).unwrap()
}

fn kinds(entities: &[Entity<'_>]) -> Vec<(u16, i16)> {
    entities.iter().map(|entity| (entity.kind.0, entity.form)).collect()
}

fn joins(file: &File) -> Vec<Entity<'_>> {
    of_kind(file, Kind::ASSOCIATIVITY)[0].joins().map(|join| file.get(join).unwrap()).collect()
}

fn levels(file: &File, entity: Entity<'_>) -> Vec<i32> {
    let list = file.get(Pointer(entity.level.unsigned_abs())).filter(|_| entity.level < 0);
    list.map_or(vec![entity.level], |list| list.list(1).map(|number| number.0 as i32).collect())
}

/// The design that its file gives after a replacement of text.
fn edited(design: &Design, from: &str, to: &str) -> Design {
    let (mut bytes, mut warnings) = (Vec::new(), Warnings::default());
    encode(design, &Cover::default(), &mut bytes, &mut warnings).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    assert_eq!((text.matches(from).count(), from.len()), (1, to.len()), "{text}");
    decode::decode(&crate::iges::read(text.replace(from, to).as_bytes(), &mut warnings).unwrap(), None, &mut warnings)
        .unwrap()
}

#[test]
fn a_land_is_a_flash_or_a_filled_curve_whatever_its_figure_holds() {
    let mut sketch = Sketch::new();
    let corner = Path::through([(0.0, 0.0), (3.0, 0.0), (3.0, 4.0)].map(|(x, y)| Point::new(x, y)));
    let shapes = [
        square(),
        line(2.0),
        Shape::Curve(Path::circle(Point::ORIGIN, 1.0), Some(ROUND)),
        Shape::Curve(corner, Some(ROUND)),
        Shape::Curve(rectangle(0.0, 0.0, 9.0, 9.0), None),
    ];
    let land = figure(&mut sketch, shapes, Placement::new(Point::new(5.0, 0.0), 90.0, false));
    site(&mut sketch, land, at(0.0, 0.0));
    let file = encoded(&sketch.design);
    let lands = members(&file, named(&file, "padstack 0"));
    // The ring of no width covers nothing, and a reader would fill it.
    assert_eq!(kinds(&lands), [(106, 63), (230, 0), (125, 4), (125, 3), (106, 63), (230, 0)]);
    assert_eq!(reals(lands[2]), [5.0, 1.0, 2.2, 0.2, std::f64::consts::FRAC_PI_2]);
    assert_eq!(reals(lands[3]), [5.0, 0.0, 2.2, 1.8]);
    assert_eq!((lands[1].pointer_at(1), tags(&file, lands[1])), (lands[0].pointer, vec!["component_pkg_type"]));
    assert!([0, 2, 3, 4].iter().all(|&index| tags(&file, lands[index]).contains(&"pad_tech_type")));
    assert_survives(&sketch.design);
}

#[test]
fn a_land_of_text_or_of_nothing_survives() {
    let mut sketch = Sketch::new();
    let text = Text { string: sketch.name("L"), placement: at(0.0, 0.0), size: Point::new(1.0, 2.0) };
    for shapes in [vec![Shape::Text(Box::new(text))], Vec::new()] {
        let land = figure(&mut sketch, shapes, at(0.0, 0.0));
        site(&mut sketch, land, at(0.0, 0.0));
    }
    let file = encoded(&sketch.design);
    assert_eq!(kinds(&members(&file, named(&file, "padstack 0"))), [(106, 63), (230, 0)]);
    assert!(members(&file, named(&file, "padstack 1"))[0].level > 6);
    assert_survives(&sketch.design);
}

#[test]
fn an_edited_land_prevails_over_its_figure_and_so_does_the_land_of_an_edited_figure() {
    let mut sketch = Sketch::new();
    let disc = Shape::Flash(Flash { form: FlashForm::Circle { diameter: 2.0 }, at: Point::ORIGIN, rotation: 0.0 });
    let land = figure(&mut sketch, [disc], at(7.0, 0.0));
    site(&mut sketch, land, at(0.0, 0.0));
    for (from, to, width) in [("125,7.,0.,2.,", "125,7.,0.,4.,", 4.0), ("125,0.,0.,2.,", "125,0.,0.,4.,", 2.0)] {
        let design = edited(&sketch.design, from, to);
        let copper = design.picture(design.steps.last().unwrap(), TOP).bounds();
        assert!((copper.size().x - width).abs() < 0.01 && (copper.centre().x - 7.0).abs() < 0.01, "{copper:?}");
    }
}

#[test]
fn a_flow_lists_only_plain_geometry_that_conducts() {
    let mut sketch = Sketch::new();
    let net = sketch.net("GND");
    let pad = figure(&mut sketch, [square(), line(3.0)], at(4.0, 4.0));
    let hollow = Shape::area(rectangle(0.0, 0.0, 5.0, 5.0), Vec::new(), false);
    let pour = Shape::area(rectangle(0.0, 0.0, 9.0, 9.0), vec![Path::circle(Point::new(2.0, 2.0), 1.0)], true);
    for shape in [pour, pad, hollow, Shape::Point(Point::ORIGIN)] {
        sketch.draw(TOP, shape).net = net;
    }
    let clearance = sketch.draw(TOP, line(1.0));
    (clearance.net, clearance.blanked) = (net, true);
    let file = encoded(&sketch.design);
    let joins = joins(&file);
    assert_eq!(kinds(&joins), [(106, 63), (106, 63), (110, 0)]);
    assert_eq!((joins[0].status.usage, tags(&file, joins[0])), (Use::Geometry, vec!["area", "planar_shape_function"]));
    let fill = of_kind(&file, Kind::SECTIONED_AREA).into_iter().find(|fill| fill.pointer_at(1) == joins[0].pointer);
    assert_eq!(fill.map(|fill| (fill.count(8), tags(&file, fill))), Some((1, vec!["planar_shape_function"])));
    assert_survives(&sketch.design);
}

#[test]
fn a_loop_is_two_paths_and_a_plated_slot_an_area() {
    let mut sketch = Sketch::new();
    let net = sketch.net("A");
    let flat = Some(Stroke { end: LineEnd::Flat, ..ROUND });
    for path in [Path::circle(Point::new(0.1, 0.2), 0.7), rectangle(0.0, 0.0, 1.0, 1.0)] {
        sketch.draw(TOP, Shape::Curve(path, flat)).net = net;
    }
    sketch.slot(rectangle(5.0, 5.0, 6.0, 8.0));
    let slot = sketch.step().items.last_mut().unwrap();
    (slot.net, slot.role) = (net, Role::Slot { plated: true, reach: crate::lep::Reach::Through });
    let file = encoded(&sketch.design);
    let joins = joins(&file);
    assert_eq!(kinds(&joins), [(100, 0), (100, 0), (106, 11), (106, 11), (106, 63)]);
    let is_path: Vec<_> =
        joins.iter().map(|&join| ["path", "area"].map(|tag| tags(&file, join).contains(&tag))).collect();
    assert_eq!(is_path, [[true, false], [true, false], [true, false], [true, false], [false, true]]);
    assert_survives(&sketch.design);
}

#[test]
fn what_is_blanked_lies_on_no_layer_and_has_no_role() {
    let mut sketch = Sketch::new();
    let mark = sketch.draw(BOTTOM, square());
    (mark.blanked, mark.role) = (true, Role::Fiducial(FiducialScope::Panel, Side::Bottom));
    site(&mut sketch, square(), at(0.0, 0.0));
    sketch.design.padstacks.last_mut().unwrap().lands[0].blanked = true;
    let file = encoded(&sketch.design);
    let map = file.entities().find(|entity| entity.is(Kind::PROPERTY, form::LEVEL_MAP)).unwrap();
    let row = |curve: Entity<'_>| [0, 1].map(|column| 4 * curve.level as usize + column);
    let curves = of_kind(&file, Kind::COPIOUS_DATA);
    let rows: Vec<_> =
        curves.iter().map(|&curve| row(curve)).map(|[name, layer]| (map.string(name), map.integer(layer))).collect();
    assert_eq!(rows, [("(hidden Top)", 0), ("(hidden Bottom)", 0)]);
    assert_eq!([0, 1].map(|index| tags(&file, curves[index])), [vec![], vec!["lepconv:hidden_role"]]);
    assert_survives(&sketch.design);
}

#[test]
fn a_hole_and_a_padstack_instance_list_their_levels() {
    let mut sketch = Sketch::new();
    let via = site(&mut sketch, square(), at(0.0, 0.0));
    sketch.drill(via, 0.3, true, (1, 3));
    site(&mut sketch, square(), at(5.0, 0.0));
    let file = encoded(&sketch.design);
    assert_eq!(levels(&file, of_kind(&file, Kind::POINT)[0]), [6, 1, 2, 3]);
    let instances = of_kind(&file, Kind::SUBFIGURE_INSTANCE);
    assert_eq!([0, 1].map(|index| levels(&file, instances[index])), [vec![1, 2, 3, 6], vec![1]]);
    assert_survives(&sketch.design);
}

#[test]
fn a_packages_pin_points_to_a_padstack_with_the_land_and_hole_of_a_placed_part() {
    let mut sketch = Sketch::new();
    let land = Shape::Flash(Flash {
        form: FlashForm::Rectangle { width: 2.0, height: 1.0 },
        at: Point::ORIGIN,
        rotation: 0.0,
    });
    let sites = [10.0, 13.0].map(|y| site(&mut sketch, land.clone(), at(10.0, y)));
    for site in sites {
        sketch.drill(site, 0.8, true, (1, 4));
    }
    sketch.part("J1", "HEADER", Placement::new(Point::new(10.0, 10.0), 90.0, false), &sites);
    sketch.design.packages.last_mut().unwrap().name = sketch.name("HEADER");
    let file = encoded(&sketch.design);
    let pins: Vec<_> =
        of_kind(&file, Kind::NETWORK_DEFINITION)[0].connect_points().map(|pin| file.get(pin).unwrap()).collect();
    let padstack = file.get(pins[0].pointer_at(4)).unwrap();
    assert!(
        pins[1].pointer_at(4) == padstack.pointer && tags(&file, padstack).contains(&"physical_padstack_definition")
    );
    let [land, hole] = members(&file, padstack)[..] else { panic!() };
    // The part is turned by a quarter and its pads are not.
    assert_eq!(reals(land), [0.0, 0.0, 2.0, 1.0, 270f64.to_radians()]);
    assert_eq!((reals(hole), file.get(hole.properties().next().unwrap()).unwrap().real(3)), ([0.0, 0.0], 0.8));
    assert_survives(&sketch.design);
}

#[test]
fn a_part_without_pins_is_a_named_subfigure_instance_even_if_a_figure_has_its_packages_name() {
    let mut sketch = Sketch::new();
    figure(&mut sketch, [square()], at(0.0, 0.0));
    sketch.part("HS1", "SINK", Placement::new(Point::new(1.0, 2.0), 45.0, true), &[]).height = Some(7.0);
    sketch.body(rectangle(0.0, 0.0, 4.0, 3.0), None);
    sketch.design.packages.last_mut().unwrap().name = sketch.name("figure 0");
    let file = encoded(&sketch.design);
    let [part] = of_kind(&file, Kind::SUBFIGURE_INSTANCE)[..] else { panic!() };
    let property = |owner: Entity<'_>, form, name: &str| {
        let mut properties = owner.properties().map(|pointer| file.get(pointer).unwrap());
        properties.find(|property| property.form == form && (name.is_empty() || property.string(2) == name)).unwrap()
    };
    assert_eq!(property(part, form::NAME, "").string(2), "HS1");
    assert_eq!(property(part, form::PART_NUMBER, "").count(1), 4);
    let value = |owner, name| property(owner, form::GENERIC_DATA, name);
    assert_eq!(value(part, "component_instance_side").string(5), "bottom");
    assert_eq!(value(part, "component_std_name").string(5), "SINK");
    let lengths = ["component_instance_rotation", "component_placement_angle", "component_placement_height"];
    assert_eq!(lengths.map(|name| value(part, name).real(5)), [0.5, 45.0, 7.0]);
    let definition = named(&file, "figure 0 (part)");
    assert_eq!((part.pointer_at(1), value(definition, "component_height").real(5)), (definition.pointer, 7.0));
    assert_eq!(value(definition, "component_layout_surface").string(5), "bottom");
    assert_survives(&sketch.design);
}

#[test]
fn a_supplied_tag_is_kept_once_it_has_been_edited() {
    let design = Sketch::new().design;
    let back = edited(&design, "assembly_number,1,3,4Hmain", "assembly_number,1,3,4HA-17");
    let [kept] = back.properties.members(back.steps.last().unwrap().properties) else { panic!() };
    assert_eq!(back.properties.get(*kept).values, [crate::lep::Value::String(back.names.find("A-17").unwrap())]);
}

#[test]
fn a_library_has_an_index_and_the_name_of_its_file() {
    let mut sketch = Sketch::new();
    site(&mut sketch, square(), at(0.0, 0.0));
    sketch.part("", "SINK", at(0.0, 0.0), &[]);
    sketch.design.packages.last_mut().unwrap().name = sketch.name("SINK");
    sketch.design.steps = Default::default();
    let (mut bytes, mut warnings) = (Vec::new(), Warnings::default());
    let cover = Cover { file_name: Some("parts.igs"), ..Cover::default() };
    encode(&sketch.design, &cover, &mut bytes, &mut warnings).unwrap();
    let file = crate::iges::read(&bytes, &mut warnings).unwrap();
    assert_eq!(file.global.parameter(4), crate::iges::Parameter::String("parts.igs"));
    let index = file.entities().find(|entity| entity.is(Kind::ASSOCIATIVITY, form::FILE_INDEX)).unwrap();
    let entries: Vec<_> =
        (1..=index.count(1)).map(|entry| (index.string(2 * entry), index.pointer_at(2 * entry + 1))).collect();
    assert_eq!(entries, ["SINK", "padstack 0"].map(|name| (name, named(&file, name).pointer)));
    assert_survives(&sketch.design);
}

#[test]
fn the_resolution_is_finer_than_the_shortest_curve() {
    let mut sketch = Sketch::new();
    assert_eq!(encoded(&sketch.design).global.parameter(19), crate::iges::Parameter::Real(1e-5));
    let mut arc = Path::starting_at(Point::new(1.0, 0.0));
    arc.arc_to(Point::new(1.0, 3e-7), Point::ORIGIN, false);
    sketch.draw(TOP, Shape::Curve(arc, Some(ROUND)));
    assert_eq!(encoded(&sketch.design).global.parameter(19), crate::iges::Parameter::Real(1e-7));
}
