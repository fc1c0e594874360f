use crate::check::report::Findings;
use crate::check::rings;
use crate::check::spot::Subject;
use crate::geometry::{Path, Placement, Point};
use crate::lep::{FlashForm, Role, ShortNames};
use crate::testing::sketch::*;

const OVAL: FlashForm = FlashForm::Canoe { length: 2.0, width: 1.0 };

fn disc(diameter: f64) -> FlashForm {
    FlashForm::Circle { diameter }
}

fn found(sketch: &Sketch) -> Vec<String> {
    let (design, mut findings) = (&sketch.design, Findings::default());
    rings::check(
        Subject { design, step: design.steps.first().unwrap(), names: &ShortNames::new(design) },
        &mut findings,
    );
    findings
        .into_report(false)
        .findings()
        .iter()
        .map(|finding| format!("{}: {}", finding.rule, finding.message))
        .collect()
}

fn drilled(land: FlashForm, diameter: f64, span: (u32, u32), net: &str) -> Vec<String> {
    let mut sketch = Sketch::new();
    sketch.net("OTHER");
    let site = sketch.pad(at(5.0, 6.0), land, &[TOP, BOTTOM], net);
    sketch.drill(site, diameter, true, span);
    found(&sketch)
}

fn slotted(land: Placement, slot: Path) -> Vec<String> {
    let mut sketch = Sketch::new();
    sketch.pad(land, OVAL, &[TOP, BOTTOM], "A");
    sketch.slot(slot);
    sketch.step().items[0].role = Role::Slot { plated: true, reach: crate::lep::Reach::Through };
    found(&sketch)
}

#[test]
fn a_hole_needs_five_micrometres_of_ring() {
    assert!(drilled(disc(1.012), 1.0, (1, 4), "A").is_empty() && drilled(OVAL, 0.98, (1, 4), "A").is_empty());
    let removed = "copper-no-ring: a plated hole of 1 mm of A removes its land of 1.004 x 1.004 mm on Top at (5, 6) mm";
    assert_eq!(drilled(disc(1.004), 1.0, (1, 4), "A"), [removed]);
    let broken = "copper-no-ring: a plated hole of 1 mm of A breaks out of its land of 2 x 1 mm on Top at (5, 6) mm";
    assert_eq!(drilled(OVAL, 1.0, (1, 4), "A"), [broken]);
}

#[test]
fn a_mounting_hole_and_a_via_to_an_embedded_part_are_only_bare() {
    for found in [drilled(disc(1.0), 3.2, (1, 4), ""), drilled(disc(0.2), 0.2, (1, 1), "A")] {
        assert!(matches!(&found[..], [one] if one.starts_with("copper-bare-hole")), "{found:?}");
    }
}

#[test]
fn a_ring_on_one_layer_is_enough_and_an_unplated_hole_needs_none() {
    let mut sketch = Sketch::new();
    let site = sketch.pad(at(0.0, 0.0), disc(1.0), &[TOP], "A");
    let wide = sketch.pad(at(9.0, 0.0), disc(2.0), &[BOTTOM], "A");
    sketch.drill(wide, 2.0, false, (1, 4));
    sketch.drill(site, 1.0, true, (1, 4));
    assert_eq!(found(&sketch).len(), 1);
    let land = sketch.design.padstacks.last().unwrap().lands[0].clone();
    sketch.design.padstacks.first_mut().unwrap().lands.push(land);
    assert!(found(&sketch).is_empty());
}

#[test]
fn a_hole_off_the_centre_of_its_land_can_break_out() {
    let offset = |x| {
        let mut sketch = Sketch::new();
        sketch.pad(at(0.0, 0.0), disc(1.0), &[TOP], "A");
        let hole = sketch.pad(at(x, 0.0), disc(0.0), &[], "A");
        sketch.drill(hole, 0.6, true, (1, 4));
        found(&sketch)
    };
    assert!(offset(0.19).is_empty() && offset(3.0).is_empty());
    assert!(offset(0.21)[0].contains("breaks out of its land of 1 x 1 mm on Top at (0.21, 0) mm"));
}

#[test]
fn a_slot_is_compared_with_its_land_as_both_are_turned() {
    let turned = Placement::new(Point::new(5.0, 6.0), 30.0, true);
    assert!(slotted(turned, oval(1.6, 0.6, turned)).is_empty());
    assert!(slotted(turned, oval(2.0, 1.0, turned))[0].contains("removes its land"));
    assert!(slotted(turned, oval(1.6, 0.6, at(5.0, 6.0)))[0].contains("breaks out of its land"));
}

#[test]
fn a_pad_that_edge_plating_only_grazes_is_not_its_land() {
    assert!(slotted(at(0.0, 0.0), rectangle(0.9, -5.0, 3.0, 5.0)).is_empty());
}
