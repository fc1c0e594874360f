//! The objects that only the hybrid protocol has (NIST TN 1295, 5.3).

use super::*;
use crate::lep::{FiducialScope, Role};

fn object(kind: &str, subkind: &str) -> String {
    format!("form=5001 | 406,2,{}H{kind},{}H{subkind};", kind.len(), subkind.len())
}

fn subjects(entities: &str) -> Vec<String> {
    let mut warnings = Warnings::default();
    let file = crate::iges::read(file(entities).as_bytes(), &mut warnings).unwrap();
    crate::lep::decode::decode(&file, None, &mut warnings).unwrap();
    warnings.into_vec().into_iter().flat_map(|warning| warning.subjects).collect()
}

#[test]
fn a_modified_instance_is_placed_and_its_modifications_are_reported() {
    let drawing = |rest: &str| {
        format!("110,0.,0.,0.,1.,0.,0.;\n308,0,1HF,1,1;\nform=15 | 406,1,1HN;\nform=1 | 408,3,5.,0.,0.,1.{rest};")
    };
    // With a null pointer to the modifications, and with no such parameter.
    for rest in [",0,0,1,5", ",0,1,5"] {
        let design = decoded(&drawing(rest));
        assert_eq!(paths(&design), [Path::through([point(5.0, 0.0), point(6.0, 0.0)])]);
        assert_eq!(spelled(&design, only_step(&design).items[0].properties), ["name(N)"]);
    }
    let modified = drawing(",9") + "\nstatus=00010000 | 5002,0,0;";
    assert_eq!(
        subjects(&modified),
        [
            "the modifications of a modified instance, which is placed as it was defined",
            "entities of the implementor's type 5002"
        ]
    );
}

#[test]
fn object_locators_are_lands_holes_vias_and_test_points() {
    let [land, via, hole, test_point, padstack] =
        [("Land", "Group"), ("Join", "Via"), ("Hole", "*"), ("Test_Point", "*"), ("Padstack", "*")]
            .map(|(kind, subkind)| object(kind, subkind));
    let entities = format!(
        "{MAP}\n{land}\n{via}\n{hole}\n{test_point}\n{padstack}
         100,0.,0.,0.,0.4,0.,0.4,0.;
         level=3 | 5003,0.,0.,0.,1,13,0,1,3;
         form=26 | 406,3,0.3,0.3,5;
         5003,0.,0.,0.,0,0,2,7,17;
         status=01 | 308,0,1HV,2,15,19,0,1,11;
         status=01 form=1 | 408,21,2.,3.,0.,1.,0;
         5003,2.,3.,0.,23,0,1,5;
         5003,7.,8.,0.,21,0,1,9;
         form=18 | 402,2,0,0,2,1,0,0,2,1,25,27,1HA;"
    );
    let design = warned(&entities, &[WarningKind::Approximated]);
    let step = only_step(&design);
    let sites: Vec<_> = step.sites.iter().map(|s| (s.placement.at, s.via, s.test_point, s.net.is_some())).collect();
    assert_eq!(sites, [(point(2.0, 3.0), true, false, true), (point(7.0, 8.0), false, true, true)]);
    assert_eq!(design.holes(step).map(|(_, hole)| (hole.diameter, hole.plated)).collect::<Vec<_>>(), [(0.3, true); 2]);
    assert!(design.picture(step, design.copper_levels()[2]).contains(point(2.3, 3.0)));
}

#[test]
fn a_composite_area_has_its_islands() {
    for list in ["3,1,5", "2,3,5"] {
        let entities = format!(
            "{MAP}
             form=63 | 106,1,5,0.,0.,0.,4.,0.,4.,4.,0.,4.,0.,0.;
             form=63 | 106,1,5,0.,1.,1.,2.,1.,2.,2.,1.,2.,1.,1.;
             {}
             level=1 | 5004,{list},0,1,7;",
            object("Join", "Area")
        );
        let design = warned(&entities, &[WarningKind::Approximated]);
        assert_eq!(only_step(&design).items.len(), 1);
        assert_eq!(design.picture(only_step(&design), design.copper_levels()[0]).area(), 15.0);
    }
}

/// A package with one pin, whose land and fan-out are on top, and an instance U1 of it at (10, 0) on net A.
fn with_part(more: &str) -> String {
    format!(
        "{MAP}
         level=1 form=1 | 125,0.,0.,1.,0.,0.,0;
         status=01 | 308,0,3HSMD,1,3;
         132,0.,0.,0.,5,201,1,1H1,,,,1,0,0,15;
         level=1 | 110,0.,0.,0.,2.,0.,0.;
         {}
         form=14 | 402,2,7,9,0,1,11;
         status=01 | 320,1,3HSOT,2,9,13,2,,,1,7;
         132,10.,0.,0.,0,201,1,1H1,,,,2,0,0,19;
         420,15,10.,0.,0.,1.,,,2,2HU1,0,1,17;
         form=18 | 402,2,0,1,0,1,0,0,2,1,17,1HA;
         {more}",
        object("Pin_Out_Associativity", "*")
    )
}

#[test]
fn a_packages_fan_out_is_on_the_net_of_its_pin() {
    let design = decoded(&with_part(""));
    let step = only_step(&design);
    let [track] = &step.items[..] else { panic!("{:?}", step.items) };
    assert_eq!((step.nets.len(), &design.names[step.nets[track.net.unwrap()].name]), (1, "A"));
    assert_eq!(track.shape.bounds().max, point(12.0, 0.0));
}

#[test]
fn only_the_first_of_alternate_components_is_placed() {
    let entities = with_part(&format!(
        "420,15,20.,0.,0.,1.,,,2,2HU1,0,0;\n{}\nform=14 | 402,2,19,23,0,1,25;",
        object("Alternate_Component_Associativity", "*")
    ));
    let design = warned(&entities, &[WarningKind::Unrepresentable]);
    let places: Vec<_> = only_step(&design).components.iter().map(|part| part.placement.at).collect();
    assert_eq!((places, subjects(&entities)), (vec![point(10.0, 0.0)], vec!["alternate components".to_owned()]));
}

#[test]
fn associativities_mark_test_points_and_the_fiducials_of_a_part() {
    let design = decoded(&with_part(&format!(
        "{}\n116,10.,0.,0.,0,0,1,23;\n{}\nform=14 | 402,2,25,17,0,1,27;
         {}\nlevel=1 form=1 | 125,12.,3.,1.,0.,0.,0,0,1,31;\n{}\nform=14 | 402,2,19,33,0,1,35;",
        object("Test_Point", "*"),
        object("Test_Point_Associativity", "*"),
        object("Fiducial", "*"),
        object("Fiducial_Associativity", "*")
    )));
    let step = only_step(&design);
    assert!(step.sites[step.components.first().unwrap().pins[0].site.unwrap()].test_point);
    assert!(step.items.iter().any(|item| matches!(item.role, Role::Fiducial(FiducialScope::Component, _))));
}

#[test]
fn each_kind_that_is_skipped_is_named() {
    let group = |kind| format!("{}\nform=14 | 402,1,19,0,1,23;", object(kind, "*"));
    for (entities, subject) in [
        (group("Decoupling_Capacitor_Associativity"), "which component a decoupling capacitor is for"),
        (group("Component_Placement_Associativity"), "which components a placement keep-in or keep-out is for"),
        (group("Machined_Hole_Figure_Associativity"), "which hole a machined hole figure stands for"),
        (group("Unheard_Of"), "the properties of a group"),
        ("form=5005 | 402,1,17;".to_owned(), "net connections and other associativities of an implementor's form"),
        ("5006,4HNAND,2;".to_owned(), "entities of the implementor's type 5006"),
        (
            format!("{}\n212,1,6,1.,1.,1,0.,0.,0,0,0.,0.,0.,6H$value,0,1,23;", object("Variable_Text", "*")),
            "the templates of variable text",
        ),
    ] {
        assert_eq!(subjects(&with_part(&entities)), [subject]);
    }
}
