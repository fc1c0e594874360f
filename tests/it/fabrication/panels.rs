//! Panels, and files of several steps.

use super::package;
use crate::inline::{file, hole, on, pad, rectangle, seen, set, step};
use crate::support::Scratch;

const LEGEND: &str = r#"<Layer name="SILK" layerFunction="SILKSCREEN" side="TOP"/>"#;

fn unit(name: &str) -> String {
    let mark = [pad((5.0, 4.0), "A", "")];
    step(name, &(on("TOP", &mark) + &on("SILK", &mark) + &on("BLIND", &[hole((5.0, 4.0), "A", "VIA")])))
}

/// A panel of 200 by 100 mm with these repeats of a board.
fn panel(repeats: &[&str]) -> String {
    let repeats: String = repeats.iter().map(|how| format!(r#"<StepRepeat stepRef="unit" {how}/>"#)).collect();
    let profile = rectangle("Polygon", [0.0, 0.0, 200.0, 100.0], "");
    let panel = format!(r#"<Step name="panel"><Datum x="0" y="0"/><Profile>{profile}</Profile>{repeats}</Step>"#);
    file("", &format!("{LEGEND}{}{panel}", unit("unit")))
}

#[test]
fn a_panel_repeats_its_boards_and_each_copy_has_its_own_nets() {
    let row = r#"x="10" y="10" nx="2" ny="1" dx="50" dy="0" angle="0" mirror="false""#;
    let turned = r#"x="150" y="50" nx="1" ny="1" dx="0" dy="0" angle="90" mirror="false""#;
    let package = package(&panel(&[row, turned]), &[]);
    let (top, places) = (package.gerber("copper_top"), [(15.0, 14.0), (65.0, 14.0), (146.0, 55.0)]);
    assert_eq!(top.file["Part"], "Array");
    let pads: Vec<_> = top.objects.iter().map(|pad| (pad.points[0], pad.attribute("N"))).collect();
    assert_eq!(pads, [(places[0], "unit#1/A"), (places[1], "unit#2/A"), (places[2], "unit#3/A")]);
    assert!(package.text("-netlist.ipc").contains("unit#3/A"));
    assert_eq!(package.drills("PTH-l1-l2").holes, places.map(|at| (at, 0.3)));

    assert_eq!([package.gerber("profile").objects.len(), package.gerber("array").objects.len()], [4, 12]);
    assert_eq!(package.job()["GeneralSpecs"]["Size"], serde_json::json!({"X": 200.0, "Y": 100.0}));
    assert!(package.text("README.txt").contains("3 x unit"));
    assert!(!package.said.contains("face down"));
}

#[test]
fn a_mirrored_copy_lies_face_down() {
    let package = package(&panel(&[r#"x="100" y="10" nx="1" ny="1" dx="0" dy="0" angle="0" mirror="true""#]), &[]);
    // The board has no bottom legend, but the panel must.
    for (empty, drawn) in [("copper_top", "copper_bottom"), ("silkscreen_top", "silkscreen_bottom")] {
        assert!(package.gerber(empty).objects.is_empty());
        assert_eq!(package.gerber(drawn).objects[0].points, [(95.0, 14.0)]);
    }
    assert_eq!(package.drills("PTH-l3-l4").holes, [((95.0, 14.0), 0.3)]);
    assert!(package.text("README.txt").contains("1 x unit, 1 face down"));
    assert!(
        package.said.contains(r#"a mirrored copy of "unit" lies on "panel", taken as face down"#),
        "{}",
        package.said
    );
}

#[test]
fn a_repeat_of_no_rows_is_warned_of() {
    seen(&panel(&[r#"x="10" y="10" nx="2" ny="0" dx="50" dy="0" angle="0" mirror="false""#]), &["degenerate-shape"]);
}

#[test]
fn copies_that_only_the_drill_drawing_shows_are_warned_of() {
    let holes = [(5.0, 4.0), (15.0, 4.0), (5.0, 24.0)];
    let drilled = step("unit", &on("DRILL", &holes.map(|at| hole(at, "A", "VIA"))));
    let mut symbols = Vec::new();
    for (left, (x, y)) in [10.0, 60.0, 110.0].into_iter().flat_map(|left| holes.map(|at| (left, at))) {
        let place = format!(r#"<Location x="{}" y="{}"/>"#, left + x, 10.0 + y);
        symbols.push(set("", &format!(r#"<Features>{place}<Circle diameter="1"/></Features>"#)));
    }
    let said = |rows: &[(u32, u32)]| {
        let row = |&(x, nx)| format!(r#"x="{x}" y="10" nx="{nx}" ny="1" dx="50" dy="40" angle="0" mirror="false""#);
        let rows: Vec<_> = rows.iter().map(row).collect();
        let xml = panel(&Vec::from_iter(rows.iter().map(String::as_str))).replace(&unit("unit"), &drilled);
        package(&xml.replace("</Step></CadData>", &(on("SILK", &symbols) + "</Step></CadData>")), &[]).said
    };
    assert!(said(&[(10, 2)]).contains(r#"the holes of one more column of "unit" than its StepRepeat counts"#));
    assert!(!said(&[(10, 3)]).contains("one more"));
    assert!(!said(&[(10, 2), (110, 1)]).contains("one more"));
}

#[test]
fn boards_that_no_panel_joins_need_a_choice() {
    let xml = file("", &format!("{LEGEND}{}{}", unit("left"), unit("right")));
    let scratch = Scratch::new();
    scratch.write("a.xml", &xml).run(&["convert", "a.xml", "--to", "gerber"]).exits(2).says(r#""left" and "right""#);
    assert_eq!(scratch.files(), ["a.xml"]);
    assert_eq!(package(&xml, &["--step", "right"]).ending("copper_top.gbr"), ["right-copper_top.gbr"]);
}

#[test]
fn a_panel_that_expands_past_the_limit_is_refused() {
    let dashes = r#"<Features><Line startX="0" startY="0" endX="40" endY="0">
        <LineDesc lineEnd="ROUND" lineWidth="0.01" lineProperty="DASHED"/></Line></Features>"#;
    let xml = panel(&[r#"x="0" y="0" nx="250" ny="200" dx="1" dy="1" angle="0" mirror="false""#]);
    let xml = xml.replacen("<Pad>", &format!("{dashes}<Pad>"), 1);
    Scratch::new()
        .write("a.xml", xml)
        .run(&["convert", "a.xml", "--to", "gerber"])
        .exits(2)
        .says("the artwork expands past");
}

/// The board with these cutouts, twice in a row from (10, 10) on a sub-panel, which lies at (5, 20) on the panel.
fn nested(cutouts: &[[f64; 4]], more: &str) -> String {
    let profile = |edge, cutouts: &[[f64; 4]]| {
        let cutouts = String::from_iter(cutouts.iter().map(|&cutout| rectangle("Cutout", cutout, "")));
        format!("<Profile>{}{cutouts}</Profile>", rectangle("Polygon", edge, ""))
    };
    let repeat = |step, x, y, nx| format!(r#"<StepRepeat stepRef="{step}" x="{x}" y="{y}" nx="{nx}" ny="1" dx="50"/>"#);
    let steps = [
        ("unit", profile([0.0, 0.0, 40.0, 30.0], cutouts) + &on("TOP", &[pad((5.0, 4.0), "A", "")])),
        ("dot", profile([0.0, 0.0, 2.0, 2.0], &[])),
        ("strip", profile([0.0, 0.0, 110.0, 50.0], &[[1.0, 1.0, 3.0, 4.0]]) + &repeat("unit", 10, 10, 2)),
        ("panel", profile([0.0, 0.0, 200.0, 100.0], &[]) + &repeat("strip", 5, 20, 1) + more),
    ];
    file("", &steps.map(|(name, body)| format!(r#"<Step name="{name}"><Datum x="0" y="0"/>{body}</Step>"#)).concat())
}

fn has_corner(package: &super::Package, label: &str, corner: (f64, f64)) -> bool {
    package.gerber(label).objects.iter().any(|object| object.points.contains(&corner))
}

#[test]
fn the_cutouts_of_boards_and_sub_panels_are_cut_but_not_their_edges() {
    let package = package(&nested(&[[10.0, 10.0, 20.0, 20.0]], ""), &[]);
    assert_eq!([package.gerber("profile").objects.len(), package.gerber("array").objects.len()], [16, 12]);
    for corner in [(6.0, 21.0), (25.0, 40.0), (85.0, 50.0)] {
        assert!(has_corner(&package, "profile", corner), "{corner:?}");
    }
}

#[test]
fn no_piece_of_a_board_is_taken_for_a_cutout() {
    // The first cutout parts the board in two, and the second lies in the smaller piece.
    let package = package(&nested(&[[28.0, -1.0, 30.0, 31.0], [33.0, 5.0, 36.0, 9.0]], ""), &[]);
    assert_eq!([package.gerber("profile").objects.len(), package.gerber("array").objects.len()], [16, 20]);
    assert!(has_corner(&package, "profile", (48.0, 35.0)) && has_corner(&package, "array", (45.0, 30.0)));
}

#[test]
fn a_cutout_that_holds_a_board_is_not_cut_right_round() {
    let dot = r#"<StepRepeat stepRef="dot" x="29" y="44" nx="1" ny="1"/>"#;
    let package = package(&nested(&[[10.0, 10.0, 20.0, 20.0]], dot), &[]);
    package.says("the cutout at (30, 45) mm, since the board in it would fall out");
    assert!(has_corner(&package, "array", (25.0, 40.0)) && !has_corner(&package, "profile", (25.0, 40.0)));
    assert!(has_corner(&package, "profile", (75.0, 40.0)));
}

#[test]
fn the_summary_has_the_zones_of_a_board_on_a_panel_once() {
    let stackup = |name: &str, layers: &[&str]| {
        let layer =
            |(layer, n)| format!(r#"<StackupLayer layerOrGroupRef="{layer}" thickness="0.018" sequence="{n}"/>"#);
        let layers = String::from_iter(layers.iter().zip(1..).map(layer));
        format!(r#"<Stackup name="{name}"><StackupGroup name="G{name}">{layers}</StackupGroup></Stackup>"#)
    };
    let stackups = stackup("R", &["TOP", "L2", "L3", "BOTTOM"]) + &stackup("F", &["L2", "L3"]);
    let area = rectangle("Polygon", [20.0, 0.0, 40.0, 30.0], "");
    let zone = format!(r#"</Profile><StackupZone name="tail" stackupRef="F"><Profile>{area}</Profile></StackupZone>"#);
    let xml = panel(&[r#"x="10" y="10" nx="2" ny="1" dx="50" dy="0""#]);
    let xml = xml.replacen("</Profile>", &zone, 1).replacen("<Step ", &(stackups + "<Step "), 1);
    let package = package(&xml, &[]);
    let sections: Vec<_> = package.text("README.txt").split("\n\n").filter(|text| text.contains("of zone")).collect();
    let [section] = sections[..] else { panic!("{sections:?}") };
    assert!(section.starts_with("Stack-up of zone tail of unit\n"), "{section}");
    assert_eq!(Vec::from_iter(section.lines().skip(2).flat_map(|row| row.split_whitespace().next())), ["L2", "L3"]);
}

#[test]
fn copies_that_overlap_are_warned_of() {
    package(&panel(&[r#"x="10" y="10" nx="2" ny="1" dx="38" dy="0""#]), &[])
        .says("board-overlap")
        .says("the copy of unit from (10, 10) overlaps the copy of unit from (48, 10) at (49, 25) mm");
}
