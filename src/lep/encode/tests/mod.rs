//! What the protocol requires of the entities, and that decoding gives the design back.

mod structures;

use crate::geometry::{LineEnd, Path, Placement, Point, Stroke};
use crate::iges::{self, Entity, File, Kind, Parameter, Pointer};
use crate::lep::{
    Design, Figure, Function, Hole, Instance, Item, Level, Net, NetFunction, Padstack, Role, Shape, Side, Site,
};
use crate::lep::{Text, Value, decode};
use crate::testing::compare::compare;
use crate::testing::sketch::{BOTTOM, Sketch, TOP};
use crate::warning::Warnings;

fn encoded(design: &Design) -> File {
    let (mut bytes, mut warnings) = (Vec::new(), Warnings::default());
    super::encode(design, &super::Cover::default(), &mut bytes, &mut warnings).unwrap();
    let file = iges::read(&bytes, &mut warnings).unwrap();
    assert_eq!(warnings.as_slice(), []);
    file
}

/// Asserts that the design comes back from its file unchanged, and without a warning.
#[track_caller]
pub fn assert_survives(design: &Design) {
    let mut warnings = Warnings::default();
    let back = decode::decode(&encoded(design), None, &mut warnings).unwrap();
    assert_eq!((&compare(design, &back)[..], warnings.as_slice()), (&[][..], &[][..]));
}

fn of_kind(file: &File, kind: Kind) -> Vec<Entity<'_>> {
    file.entities().filter(|entity| entity.kind == kind).collect()
}

fn reals<const N: usize>(entity: Entity<'_>) -> [f64; N] {
    std::array::from_fn(|index| entity.real(index + 1))
}

fn tags<'a>(file: &'a File, entity: Entity<'_>) -> Vec<&'a str> {
    let properties = entity.properties().map(|pointer| file.get(pointer).unwrap());
    properties.filter(|property| property.form == 27).map(|property| property.string(2)).collect()
}

fn with_items(items: impl IntoIterator<Item = Item>) -> Sketch {
    let mut sketch = Sketch::new();
    sketch.step().items.extend(items);
    sketch
}

fn line(x: f64) -> Shape {
    Shape::Curve(Path::through([Point::ORIGIN, Point::new(x, 0.0)]), Some(Stroke { width: 0.2, end: LineEnd::Round }))
}

#[test]
fn every_fixture_survives() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let files = ["boards", "shapes"].into_iter().flat_map(|kind| folder.join(kind).read_dir().unwrap());
    for path in files.map(|entry| entry.unwrap().path()).chain([folder.join("demo.xml")]) {
        println!("{}", path.display());
        let document = crate::ipc::read(&std::fs::read(path).unwrap(), &mut Warnings::default()).unwrap();
        assert_survives(&crate::map::to_lep(&document, &mut Warnings::default()).unwrap());
    }
}

#[test]
fn straight_runs_are_one_entity_and_clockwise_arcs_are_overturned() {
    let mut path = Path::through([(0.0, 0.0), (0.0, 5.0), (1.0, 5.0)].map(|(x, y)| Point::new(x, y)));
    path.arc_to(Point::new(2.0, 4.0), Point::new(1.0, 4.0), true);
    path.close();
    let design = with_items([Item::new(Shape::Curve(path, None), Some(TOP))]).design;
    let file = encoded(&design);
    let composite = of_kind(&file, Kind::COMPOSITE_CURVE)[0];
    let parts: Vec<_> = composite.members().map(|part| file.get(part).unwrap()).collect();
    assert_eq!(parts.iter().map(|part| (part.kind.0, part.form)).collect::<Vec<_>>(), [(106, 11), (100, 0), (110, 0)]);
    assert_eq!(reals(parts[1]), [0.0, -1.0, 4.0, -1.0, 5.0, -2.0, 4.0]);
    assert_eq!(
        reals(file.get(parts[1].matrix).unwrap()),
        [-1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0]
    );
    assert_eq!(composite.properties().map(|closure| file.get(closure).unwrap().form).collect::<Vec<_>>(), [36]);
    assert_survives(&design);
}

#[test]
fn joins_point_back_to_their_flow_and_share_their_properties() {
    let mut sketch = Sketch::new();
    let name = sketch.name("VCC");
    let net = Some(sketch.step().nets.push(Net { name, function: NetFunction::Power, ..Net::default() }));
    sketch.step().items.extend([1.0, 2.0].map(|x| Item { net, ..Item::new(line(x), Some(BOTTOM)) }));
    let file = encoded(&sketch.design);
    let (flow, lines) = (of_kind(&file, Kind::ASSOCIATIVITY)[0], of_kind(&file, Kind::LINE));
    assert!(flow.joins().eq(lines.iter().map(|line| line.pointer)) && flow.flow_names().eq(["VCC"]));
    assert!(lines[0].associativities().eq([flow.pointer]) && lines[0].properties().eq(lines[1].properties()));
    assert_eq!((lines[0].level, tags(&file, lines[0])), (4, vec!["path", "conductive_trace_function"]));
}

#[test]
fn only_a_hole_that_stops_short_lists_its_levels() {
    let mut sketch = Sketch::new();
    let holes = [(1, 4), (2, 3)].map(|span| Hole {
        at: Point::ORIGIN,
        diameter: 0.3,
        plated: true,
        span,
        level: TOP,
        kind: Default::default(),
    });
    let name = sketch.name("stack");
    sketch.design.padstacks.push(Padstack { name, holes: holes.to_vec(), ..Padstack::default() });
    let file = encoded(&sketch.design);
    let [through, buried] = of_kind(&file, Kind::PROPERTY).into_iter().filter(|e| e.form == 6).collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    assert_eq!((through.level, reals(buried)), (0, [5.0, 0.3, 0.3, 1.0, 2.0, 3.0]));
    assert_eq!(reals(file.get(Pointer(-buried.level as u32)).unwrap()), [2.0, 2.0, 3.0]);
}

#[test]
fn blanked_members_of_a_figure_are_in_a_definition_that_nothing_instances() {
    let mut sketch = Sketch::new();
    let (name, hidden) = (sketch.name("dashes"), Item { blanked: true, ..Item::new(line(2.0), None) });
    let items = vec![Item::new(line(1.0), None), hidden.clone(), Item::new(line(3.0), None), hidden];
    let figure = sketch.design.figures.push(Figure { name, items, ..Figure::default() });
    let placement = Placement::new(Point::new(1.0, 2.0), 33.3, true);
    sketch.step().items.push(Item::new(Shape::Figure(Instance { figure, placement }), Some(TOP)));
    let file = encoded(&sketch.design);
    let [instance] = of_kind(&file, Kind::SUBFIGURE_INSTANCE)[..] else { panic!() };
    let placed = file.get(instance.pointer_at(1)).unwrap().members();
    assert_eq!(placed.map(|line| file.get(line).unwrap().real(4)).collect::<Vec<_>>(), [1.0, 3.0]);
    assert_survives(&sketch.design);
}

#[test]
fn an_empty_step_gets_a_note_and_an_unknown_date_is_not_the_clocks() {
    let design = Sketch::new().design;
    let file = encoded(&design);
    let board = of_kind(&file, Kind::NETWORK_DEFINITION)[0];
    assert_eq!(file.get(board.members().next().unwrap()).unwrap().string(13), "main");
    assert_eq!(of_kind(&file, Kind::NETWORK_INSTANCE)[0].string(9), "main (1)");
    assert_eq!(tags(&file, board), ["date", "assembly_number"]);
    assert_eq!(
        [4, 23, 26].map(|n| file.global.parameter(n)),
        [Parameter::String("main.igs"), Parameter::Integer(12), Parameter::String("IGES AP: LEP 2.0")]
    );
    assert_survives(&design);
}

#[test]
fn what_the_protocol_has_no_word_for_survives() {
    let mut sketch = Sketch::new();
    let [name, notes] = ["n", "notes"].map(|text| sketch.name(text));
    sketch.design.levels.push(Level {
        name: notes,
        layer: 0,
        function: Function::Annotation,
        side: Some(Side::Bottom),
    });
    let values: [&[Value]; 3] = [&[], &[Value::None], &[Value::String(Default::default()), Value::Logical(false)]];
    let members = values.map(|values| sketch.design.properties.add(name, values));
    let properties = sketch.design.properties.set_of(&members);
    let ring = Item::new(Shape::Curve(Path::circle(Point::ORIGIN, 1.0), None), Some(TOP));
    let padstack =
        sketch.design.padstacks.push(Padstack { name, lands: vec![ring.clone()], holes: Vec::new(), properties });
    sketch.design.figures.push(Figure { name: notes, items: Vec::new(), properties });
    sketch.design.file_properties = properties;
    let step = sketch.step();
    let net = Some(step.nets.push(Net { name, ..Net::default() }));
    step.nets.push(Net { name: notes, function: NetFunction::Ground, properties, ..Net::default() });
    let (placement, position) = (Placement::new(Point::ORIGIN, 12.5, true), Default::default());
    step.sites.push(Site { padstack, placement, net, via: false, test_point: true, properties, position });
    let text = Text { string: Default::default(), placement, size: Point::new(1.0, 1.0) };
    let slot = Item { role: Role::Slot { plated: true, reach: crate::lep::Reach::Layers(1, 2) }, ..ring.clone() };
    step.items.extend([Item { net, ..ring }, slot, Item::new(Shape::Text(Box::new(text)), Some(TOP))]);
    assert_survives(&sketch.design);
}

#[test]
fn a_comparison_names_each_change() {
    let old = with_items([1.0, 2.0, 3.0].map(|x| Item::new(line(x), Some(TOP)))).design;
    let messages = |edit: fn(&mut Sketch)| {
        let mut new = Sketch { design: old.clone() };
        edit(&mut new);
        compare(&old, &new.design).into_iter().map(|change| change.message).collect::<Vec<_>>()
    };
    assert_eq!(messages(|new| drop(new.step().items.remove(0))), [r#"step "main", shape 1 was removed"#]);
    assert_eq!(
        messages(|new| new.step().items[1] = Item::new(line(2.5), Some(BOTTOM))),
        [r#"step "main", shape 2: shape, level changed"#]
    );
    assert_eq!(messages(|new| new.begin("other")), [r#"step "other" was added"#]);
    let tagged = |new: &mut Sketch| {
        let property = new.design.properties.add(Default::default(), &[]);
        new.design.file_properties = new.design.properties.set_of(&[property]);
    };
    assert_eq!(messages(tagged), ["the file: properties changed"]);
}
