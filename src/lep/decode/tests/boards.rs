//! The objects of Volume 2, 3.3, and of the hybrid protocol.

use WarningKind::{DuplicateName, ExternalReference, MissingValue, NetConflict};

use super::*;
use crate::lep::{Hole, NetFunction, Restriction, Role, Side};

/// A resistor whose definition holds its padstacks, on a board with a trace and a blind via.
/// Its holes are drilled larger than they finish, which is a warning.
fn board() -> String {
    format!(
        "{MAP}
         form=1 | 406,2,1,3;
         level=-3 | 100,0.,0.,0.,0.5,0.,0.5,0.;
         form=6 | 406,5,0.7,0.6,1,1,3;
         116,0.,0.,0.,0,0,1,7;
         status=01 | 308,0,3HPTH,2,5,9;
         132,0.,0.,0.,11,203,1,1H1,,,,1,0,0,17;
         132,4.,0.,0.,11,203,1,1H2,,,,2,0,0,17;
         status=01 | 320,1,5HAXIAL,0,2,,,2,13,15;
         132,10.,20.,0.,0,203,1,1H1,,,,3,0,0,27;
         124,0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,0.;
         form=9 | 406,4,3H10k,,4HV-10,;
         form=27 | 406,4,23HCOMPONENT_INSTANCE_SIDE,1,3,6HBottom;
         matrix=21 | 420,17,10.,20.,0.,1.,,,2,2HR1,0,2,19,0,0,3,23,25,47;
         form=5 | 406,5,0.25,0,1,0,0.;
         form=27 | 406,4,25Hconductive_trace_function,1,3,6Hground;
         level=1 | 110,10.,20.,0.,15.,20.,0.,1,41,2,29,31;
         form=1 | 406,2,1,2;
         form=26 level=-35 | 406,3,0.3,0.2,5;
         132,15.,20.,0.,0,2,1,,,,,4,0,0,0,1,41,1,37;
         form=18 | 402,2,0,2,1,1,0,0,2,1,19,39,33,3HGND;
         status=01 | 320,2,4HMAIN,4,27,33,39,41,2,,,0,0,1,49;
         420,43,0.,0.,0.,1.,,,2,,0,0;
         form=1 | 322,4Hsize,5,1,3,2,3,0.05,0.1,0.2;
         form=27 | 406,6,4Hdate,2,3,10H07/04/1996,3,13Hlast_revision;"
    )
}

#[test]
fn a_component_has_its_part_its_side_and_its_pins() {
    let design = warned(&board(), &[WarningKind::Approximated]);
    let step = only_step(&design);
    let [part] = &*step.components else { panic!() };
    let names = [step.name, part.ref_des, part.part.generic, part.part.vendor].map(|name| &design.names[name]);
    assert_eq!(names, ["MAIN", "R1", "10k", "V-10"]);
    assert_eq!((part.placement, part.side), (Placement::new(point(10.0, 20.0), 90.0, false), Side::Bottom));
    assert_eq!((part.height, design.revised), (Some(2.54), Some(jiff::civil::date(1996, 7, 4))));
    let net = |pin: &crate::lep::Pin| pin.net.map(|net| (&design.names[step.nets[net].name], step.nets[net].function));
    let pins: Vec<_> =
        part.pins.iter().map(|pin| (pin.at, net(pin), step.sites[pin.site.unwrap()].placement.at)).collect();
    let (first, second) = (point(10.0, 20.0), point(10.0, 24.0));
    assert_eq!(pins, [(first, Some(("GND", NetFunction::Ground)), first), (second, None, second)]);
}

#[test]
fn padstacks_and_vias_put_lands_and_holes_on_the_board() {
    let design = warned(&board(), &[WarningKind::Approximated]);
    let step = only_step(&design);
    let hole = |(site, hole): (_, Hole)| {
        (hole.at.x, hole.at.y, hole.diameter, hole.span, step.sites[site].via, step.sites[site].net.is_some())
    };
    let holes: Vec<_> = design.holes(step).map(hole).collect();
    assert_eq!(
        holes,
        [
            (10.0, 20.0, 0.6, (1, 3), false, true),
            (10.0, 24.0, 0.6, (1, 3), false, false),
            (15.0, 20.0, 0.2, (1, 2), true, true)
        ]
    );
    let areas: Vec<_> = design.copper_levels().into_iter().map(|level| design.picture(step, level).area()).collect();
    assert!(
        areas[0] > areas[2] + 1.0 && areas[1] == 0.0 && (areas[2] - std::f64::consts::FRAC_PI_2).abs() < 0.01,
        "{areas:?}"
    );
}

#[test]
fn an_antipad_is_not_copper() {
    let design = decoded(&format!(
        "{MAP}
         form=27 | 406,4,13Hpad_tech_type,1,3,14Hthru_hole_anti;
         level=2 form=1 | 125,0.,0.,2.,0.,0.,0,0,1,3;
         form=1 | 125,0.,0.,1.,0.,0.,0;
         form=27 | 406,4,28Hphysical_padstack_definition,1,6,1;
         status=01 | 308,0,1HP,2,5,7,0,1,9;
         level=1 | 408,11,0.,0.,0.;
         level=3 | 408,11,5.,0.,0.;"
    ));
    let lands: Vec<_> = drawn(&design).into_iter().map(|(shape, level)| (shape.bounds().centre().x, level)).collect();
    assert_eq!(lands, [(0.0, "TOP"), (5.0, "BOT")]);
}

#[test]
fn without_a_map_the_levels_of_joins_are_the_copper() {
    let design = warned(
        "level=20 | 110,0.,0.,0.,1.,0.,0.;
         level=5 form=63 | 106,1,4,0.,0.,0.,2.,0.,0.,2.,0.,0.;
         level=7 | 116,0.,0.,0.;
         form=18 | 402,2,0,0,1,1,0,1,2,1,1,1HA,9;
         form=18 | 402,2,0,0,1,0,0,0,2,1,3;
         form=18 | 402,2,0,0,1,1,0,0,2,1,1,1HB;",
        &[MissingValue, NetConflict],
    );
    let (step, copper) = (only_step(&design), design.copper_levels());
    assert_eq!(
        copper.iter().map(|&id| &design.names[design.levels[id].name]).collect::<Vec<_>>(),
        ["level 5", "level 20"]
    );
    assert_eq!(design.picture(step, copper[0]).area(), 2.0);
    let nets: Vec<_> = step.items.iter().map(|item| item.net.map(|net| &design.names[step.nets[net].name])).collect();
    assert_eq!(nets, [Some("A"), Some("A"), None]);
}

#[test]
fn a_mechanical_part_is_a_component_without_pins() {
    let design = warned(
        "form=27 | 406,4,16Hphysical_outline,1,6,1;
         100,0.,0.,0.,3.,0.,3.,0.,0,1,1;
         308,0,8HHEATSINK,1,3;
         form=7 | 406,1,3HHS1;
         408,5,1.,2.,0.,1.,0,1,7;
         408,5,9.,2.,0.,2.,0,1,7;",
        &[DuplicateName],
    );
    let body = |part: &crate::lep::Component| {
        let item = &design.packages[part.package].items[0];
        (&design.names[part.ref_des], item.role, item.shape.bounds().size().x)
    };
    let bodies: Vec<_> = only_step(&design).components.iter().map(body).collect();
    assert_eq!(bodies, [("HS1", Role::BodyOutline, 6.0), ("HS1_2", Role::BodyOutline, 12.0)]);
}

#[test]
fn an_array_of_boards_makes_a_panel() {
    let design = decoded(
        "form=27 | 406,4,20Hlep_physical_outline,1,6,1;
         level=4 form=63 | 106,1,4,0.,0.,0.,8.,0.,0.,8.,0.,0.,0,1,1;
         form=27 | 406,4,15Hassembly_number,1,3,2HA7;
         320,0,4HCARD,1,3,2,,,0,0,1,5;
         412,7,1.,0.,0.,0.,3,1,10.,0.,0.,0,0;
         308,1,5HPANEL,1,9;
         408,11,0.,0.,0.;",
    );
    let [card, panel] = &*design.steps else { panic!() };
    assert_eq!(panel.repeats.iter().map(|repeat| repeat.placement.at.x).collect::<Vec<_>>(), [0.0, 10.0, 20.0]);
    assert_eq!(
        (design.outline(card).count(), spelled(&design, card.properties)),
        (1, vec!["assembly_number(A7)".to_owned()])
    );
}

#[test]
fn the_hybrid_protocol_speaks_through_levels_and_object_types() {
    let design = decoded(
        "form=24 | 406,17,4,1,1HW,0,11HWire-Bond_T,2,1HL,0,17HLaser-Trim-Path_T,3,1HK,0,11HVia_Keepout,4,1HR,0,23HDeposition_Components_T;
         level=1 | 110,0.,0.,0.,1.,0.,0.;
         level=2 weight=3 | 110,0.,0.,0.,1.,0.,0.;
         level=3 | 100,0.,0.,0.,1.,0.,1.,0.;
         form=5123 | 406,2,4HJoin,11HJumper Wire;
         110,0.,0.,0.,1.,0.,0.,0,1,9;
         form=2 | 406,4,0,0,0,1;
         100,0.,0.,0.,9.,0.,9.,0.,0,1,13;
         level=4 form=2 | 125,1.,0.,2.,1.,0.;
         status=01 | 320,0,3HRES,1,17,2,,,0;
         420,19,5.,5.,0.,1.,,,2,2HR9,0,0;",
    );
    let items = &only_step(&design).items;
    let keep = |vias, traces| Role::Keep { vias, components: Restriction::None, traces };
    let (outside, inside) =
        (keep(Restriction::Outside, Restriction::None), keep(Restriction::Inside, Restriction::Inside));
    let roles: Vec<_> = items.iter().map(|item| item.role).collect();
    assert_eq!(roles, [Role::WireBond, Role::Artwork, outside, Role::JumperWire, inside, Role::Artwork]);
    // Three steps of a tenth of the heaviest line.
    assert!(matches!(items[1].shape, Shape::Curve(_, Some(stroke)) if (stroke.width - 0.3).abs() < 1e-12));
    assert_eq!((level_name(&design, &items[5]), items[5].shape.bounds().centre()), ("R", point(6.0, 5.0)));
}

const LIBRARY: &str = "level=2 | 110,0.,0.,0.,1.,0.,0.;
     form=8 | 406,1,1HA;
     132,1.,0.,0.,0,201,1,,,,,1,0,0,7,0,1,3;
     status=01 | 320,0,3HSOT,1,1,2,,,1,5;
     form=12 | 402,1,5HALIAS,7;";

#[test]
fn a_library_keeps_the_names_of_its_index() {
    let design = decoded(LIBRARY);
    assert_eq!(spelled(&design, design.packages.first().unwrap().properties), ["library_name(ALIAS)"]);
}

#[test]
fn a_library_has_packages_and_no_step() {
    let design = decoded(LIBRARY);
    let [package] = &*design.packages else { panic!() };
    assert_eq!((design.steps.len(), &design.names[package.pins[0].number], package.items.len()), (0, "A", 1));
}

#[test]
fn references_are_followed_into_the_folder_and_nowhere_else() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("job");
    std::fs::create_dir_all(folder.join("lib")).unwrap();
    let library = crate::testing::iges::file_with(",,,,,,,,,,,,1.,1;", LIBRARY);
    for path in [folder.join("lib/parts.igs"), root.path().join("outside.igs")] {
        std::fs::write(path, &library).unwrap();
    }
    let pins = |name: &str, folder| {
        let entities = format!("416,{}H{name},5HALIAS;\n420,1,10.,0.,0.,1.,,,2,2HQ1,0,0;\n116,0.,0.,0.;", name.len());
        let (design, warnings) = try_text(&file(&entities), folder).unwrap();
        (only_step(&design).components.iter().map(|part| part.pins[0].at.x).collect::<Vec<_>>(), warnings)
    };
    assert_eq!(pins(r"LIB\PARTS", Some(&folder)), (vec![35.4], vec![]));
    let refused = (vec![], vec![ExternalReference]);
    assert_eq!(pins("lib/parts.igs", None), refused);
    assert_eq!(pins("../outside.igs", Some(&folder)), refused);
    assert_eq!(pins(root.path().join("outside.igs").to_str().unwrap(), Some(&folder)), refused);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside.igs", folder.join("link.igs")).unwrap();
        assert_eq!(pins("link.igs", Some(&folder)), refused);
    }
}

#[test]
fn a_whole_file_can_be_instanced_but_not_inside_itself() {
    let folder = tempfile::tempdir().unwrap();
    let referring = |name| file(&format!("form=1 | 416,5H{name}.igs;\n408,1,3.,0.,0.,2.;"));
    std::fs::write(folder.path().join("a.igs"), file("116,1.,1.,0.;")).unwrap();
    std::fs::write(folder.path().join("b.igs"), referring("b")).unwrap();
    assert_eq!(points(&try_text(&referring("a"), Some(folder.path())).unwrap().0), [(5.0, 2.0)]);
    std::fs::write(folder.path().join("c.igs"), file(LIBRARY)).unwrap();
    let of_library = file("form=1 | 416,5Hc.igs;\n408,1,0.,0.,0.;\n116,0.,0.,0.;");
    assert!(try_text(&of_library, Some(folder.path())).unwrap().1.contains(&ExternalReference));
    assert!(try_text(&referring("b"), Some(folder.path())).unwrap_err().message().contains("cycle"));
}
