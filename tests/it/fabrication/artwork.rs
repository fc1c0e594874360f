//! What the Gerber files show, and what they say of it.

use std::fs;

use super::{assert_shows, package};
use crate::inline::{board, hole, on, pad, rectangle, resistor, set};
use crate::reader::{Gerber, assert_near};
use crate::support::fixtures;
use crate::trips::{source, to_lep};

const ROUND: &str = r#"<LineDesc lineEnd="ROUND" lineWidth="0.2"/>"#;

pub fn track(net: &str, (x0, y0): (f64, f64), (x1, y1): (f64, f64)) -> String {
    set(
        net,
        &format!(r#"<Features><Line startX="{x0}" startY="{y0}" endX="{x1}" endY="{y1}">{ROUND}</Line></Features>"#),
    )
}

fn pour(net: &str, outer: [f64; 4], islands: &[[f64; 4]]) -> String {
    let islands: String = islands.iter().map(|&island| rectangle("Cutout", island, "")).collect();
    set(net, &format!("<Features><Contour>{}{islands}</Contour></Features>", rectangle("Polygon", outer, "")))
}

fn top(sets: &[String]) -> Gerber {
    package(&board(&on("TOP", sets)), &[]).gerber("copper_top")
}

/// The name and text of each file of `fixtures/shapes` whose picture does not depend on a reader's font.
pub fn shape_fixtures() -> Vec<(String, String)> {
    let files = fixtures("xml").into_iter().filter(|file| file.parent().unwrap().ends_with("shapes"));
    let named =
        files.map(|file| (file.file_stem().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(file).unwrap()));
    let found: Vec<_> = named.filter(|(name, _)| name != "text-plain").collect();
    assert!(found.len() > 30);
    found
}

/// `shapes.rs` and `primitives.rs` hold the LEP reader's picture of these files to the standard's geometry.
#[test]
fn every_shape_fixture_shows_its_material() {
    for (name, xml) in shape_fixtures() {
        let (lep, package) = (to_lep(&xml), package(&xml, &[]));
        for level in lep.levels().into_iter().filter(|level| level.layer > 0) {
            let gerber = Gerber::parse(&package.files[package.copper(level.layer)]);
            let mut expected = lep.layer(&level.name);
            expected.name = format!("{name}, {}", level.name);
            assert_shows(&expected, 0.004, |y| gerber.row(y));
        }
    }
}

#[test]
fn text_without_a_font_is_drawn_in_its_box() {
    let bounds = r#"<BoundingBox lowerLeftX="10" lowerLeftY="5" upperRightX="16" upperRightY="7"/>"#;
    let gerber =
        top(&[set("", &format!(r#"<Features><Text textString="HI" fontSize="1">{bounds}</Text></Features>"#))]);
    assert!(gerber.objects.len() >= 4);
    for stroke in &gerber.objects {
        let [left, bottom, right, top] = stroke.artwork.extent();
        assert!(stroke.kind == "draw" && left >= 10.0 && bottom >= 5.0 && right <= 16.0 && top <= 7.0);
    }
}

#[test]
fn pads_are_flashes_tracks_are_draws_and_pours_are_regions() {
    let arc = format!(
        r#"<Arc startX="25" startY="10" endX="20" endY="15" centerX="20" centerY="10" clockwise="false">{ROUND}</Arc>"#
    );
    let via = r#"<Set net="A" padUsage="VIA"><Pad><Location x="5" y="10"/><Circle diameter="0.6"/></Pad></Set>"#;
    let dot = r#"<Features><Location x="30" y="3"/><Circle diameter="2"/></Features>"#;
    let copper = [
        pad((9.0, 10.0), "A", "1"),
        pad((11.0, 10.0), "", "2"),
        via.into(),
        track("A", (5.0, 10.0), (9.0, 10.0)),
        set("B", &format!("<Features>{arc}</Features>")),
        pour("C", [30.0, 20.0, 35.0, 25.0], &[]),
        set("", dot),
    ];
    let body = resistor("R", 0.0) + &on("TOP", &copper) + &on("DRILL", &[hole((5.0, 10.0), "A", "VIA")]);
    let gerber = package(&board(&body), &[]).gerber("copper_top");
    let mut found: Vec<_> = gerber
        .objects
        .iter()
        .map(|o| [o.kind, &o.aperture, o.attribute("AperFunction"), o.attribute("N"), o.attribute("P")].join(" "))
        .collect();
    found.sort();
    let expected = [
        "arc C,0.2 Conductor B ",
        "draw C,0.2 Conductor A ",
        "flash C,0.6 ViaPad A ",
        "flash R,1.0X1.0 SMDPad,CuDef A R1,1",
        "flash R,1.0X1.0 SMDPad,CuDef N/C R1,2",
        "region  Conductor C ",
        "region  NonConductor  ",
    ];
    assert_eq!(found, expected);
    assert_eq!(gerber.file["FileFunction"], "Copper,L1,Top");
    assert_eq!(gerber.file["FilePolarity"], "Positive");
    assert_eq!(gerber.file["GenerationSoftware"].split(',').count(), 3);
    assert!(gerber.file.contains_key("SameCoordinates"));
}

#[test]
fn a_rounded_pad_is_one_flash_of_circles_and_an_outline() {
    let corners = r#"upperRight="true" upperLeft="true" lowerLeft="true" lowerRight="false""#;
    let shape = format!(r#"<RectRound width="4" height="2" radius="0.5" {corners}/>"#);
    let gerber =
        top(&[set("", &format!(r#"<Pad><Xform rotation="90" mirror="true"/><Location x="10" y="10"/>{shape}</Pad>"#))]);
    let [flash] = &gerber.objects[..] else { panic!("{:?}", gerber.objects) };
    assert_eq!((flash.kind, flash.aperture.matches("*1,1,1.0,").count()), ("flash", 3));
    assert_near(flash.points[0], (10.0, 10.0));
    // The sharp corner (2, -1) turns to (1, 2), and is mirrored to (-1, 2).
    flash.artwork.area(8.0 - 3.0 * (0.25 - std::f64::consts::PI / 16.0)).solid(&[(9.02, 11.98)]);
    flash.artwork.clear(&[(10.98, 11.98), (9.02, 8.02), (10.98, 8.02)]);
}

#[test]
fn a_contour_that_is_a_standard_shape_gets_the_standard_aperture() {
    let turn = |x: f64| format!(r#"<PolyStepCurve x="{x}" y="0" centerX="0" centerY="0" clockwise="true"/>"#);
    let circle = format!(r#"<Polygon><PolyBegin x="1" y="0"/>{}{}</Polygon>"#, turn(-1.0), turn(1.0));
    let pads = [(5, circle), (15, rectangle("Polygon", [0.0, 0.0, 3.0, 1.0], ""))];
    let gerber = top(&pads
        .map(|(x, polygon)| set("", &format!(r#"<Pad><Location x="{x}" y="5"/><Contour>{polygon}</Contour></Pad>"#))));
    let found: Vec<_> = gerber.objects.iter().map(|flash| (flash.aperture.as_str(), flash.points[0])).collect();
    assert_eq!(found, [("C,2.0", (5.0, 5.0)), ("R,3.0X1.0", (16.5, 5.5))]);
}

#[test]
fn an_island_clears_nothing_but_its_own_pour() {
    let (inside, island) = ([12.0, 12.0, 18.0, 18.0], [10.0, 10.0, 20.0, 20.0]);
    let gerber = top(&[
        track("A", (11.0, 11.0), (19.0, 11.0)),
        pour("B", inside, &[[14.0, 14.0, 16.0, 16.0]]),
        pour("C", [1.0, 1.0, 39.0, 29.0], &[island]),
        // Its one island lies over the large pour's copper, and its other over that pour's island.
        pour("C", [2.0, 18.5, 19.5, 28.0], &[[3.0, 22.0, 5.0, 24.0], [11.0, 19.0, 12.0, 19.5]]),
    ]);
    for solid in [(15.0, 11.0), (13.0, 13.0), (4.0, 23.0), (15.0, 19.0), (30.0, 5.0)] {
        assert!(gerber.covers(solid), "{solid:?}");
    }
    for clear in [(15.0, 15.0), (11.0, 15.0), (11.5, 19.2)] {
        assert!(!gerber.covers(clear), "{clear:?}");
    }
    assert_eq!(gerber.objects.iter().filter(|object| !object.dark).count(), 2);
}

#[test]
fn a_negative_plane_is_positive_with_round_clearances() {
    let antipad = r#"<Pad><Location x="10" y="10"/><Circle diameter="2"/></Pad>"#;
    let gerber = package(&board(&on("L2", &[set("", antipad)])), &[]).gerber("copper_l2");
    assert_eq!((&*gerber.file["FileFunction"], &*gerber.file["FilePolarity"]), ("Copper,L2,Inr", "Positive"));
    let [plane, clearance] = &gerber.objects[..] else { panic!("{:?}", gerber.objects) };
    assert!(plane.dark && !clearance.dark && clearance.arcs >= 2 && clearance.points.len() < 8);
    plane.artwork.area(1200.0);
    clearance.artwork.area(std::f64::consts::PI).bounds([9.0, 9.0, 11.0, 11.0]);
}

/// The reader asserts that no arc is short or has two radii, and that no contour has points within 1 µm.
#[test]
fn dust_in_the_source_makes_no_doubtful_arc_or_contour() {
    let arc = |start: &str, end: &str| {
        let [start, end] = [("start", start), ("end", end)].map(|(which, xy)| {
            let (x, y) = xy.split_once(' ').unwrap();
            format!(r#"{which}X="{x}" {which}Y="{y}""#)
        });
        set(
            "",
            &format!(
                r#"<Features><Arc {start} {end} centerX="10" centerY="10" clockwise="false">{ROUND}</Arc></Features>"#
            ),
        )
    };
    let short = top(&[arc("15 10", "15 10.0015")]);
    assert_eq!(Vec::from_iter(short.objects.iter().map(|object| object.kind)), ["draw"]);
    let nearly_full = top(&[arc("15 10", "15 9.9999")]);
    assert!(nearly_full.of_kind("arc").len() == 2 && nearly_full.covers((5.0, 10.0)));
    let lopsided = top(&[arc("15 10", "10 15.01")]);
    assert_eq!(lopsided.of_kind("arc")[0].points, [(15.0, 10.0), (10.0, 15.01)]);

    let corners =
        ["1 1", "5 1", "5.0004 1", "5 5", "1 5", "1 1.0012", "1 1.0001", "1 1"].map(|xy| xy.replace(' ', r#"" y=""#));
    let steps: String = corners[1..].iter().map(|xy| format!(r#"<PolyStepSegment x="{xy}"/>"#)).collect();
    let contour =
        format!(r#"<Features><Contour><Polygon><PolyBegin x="1" y="1"/>{steps}</Polygon></Contour></Features>"#);
    top(&[set("", &contour)]).objects[0].artwork.area(16.0);
}

#[test]
fn reserved_characters_in_names_are_escaped() {
    let gerber = top(&[track("a,b*%\\Ω😀&#10;M02", (1.0, 1.0), (2.0, 2.0))]);
    assert_eq!(gerber.objects[0].attribute("N"), r"a\u002Cb\u002A\u0025\u005C\u03A9\U0001F600\u000AM02");
}

#[test]
fn masks_are_negative_and_carry_no_nets() {
    let package = package(&source("demo.xml"), &[]);
    let files = [("soldermask_top", "Soldermask,Top", "Negative"), ("silkscreen_top", "Legend,Top", "Positive")];
    for (label, function, polarity) in files {
        let gerber = package.gerber(label);
        assert_eq!((&*gerber.file["FileFunction"], &*gerber.file["FilePolarity"]), (function, polarity));
        assert!(!gerber.objects.is_empty());
        assert!(
            gerber.objects.iter().all(|o| o.attribute("AperFunction") == "Material" && o.attribute("N").is_empty())
        );
    }
}

#[test]
fn an_empty_mask_is_written_unless_it_would_bury_pads() {
    let masks =
        ["TOP", "BOTTOM"].map(|side| format!(r#"<Layer name="M{side}" layerFunction="SOLDERMASK" side="{side}"/>"#));
    let xml = board(&on("TOP", &[pad((5.0, 5.0), "", "")])).replace("<Step ", &(masks.concat() + "<Step "));
    let package = package(&xml, &[]);
    package.says(r#"solder mask "MTOP", which has no openings for its pads"#);
    assert!(package.ending("soldermask_top.gbr").is_empty() && package.gerber("soldermask_bottom").objects.is_empty());
    assert!(package.text("README.txt").contains("before you build\n  The openings of the top solder mask\n\n"));
}

#[test]
fn an_empty_mask_over_pads_is_left_out_though_their_copper_is_not_chosen() {
    let masks =
        ["TOP", "BOTTOM"].map(|side| format!(r#"<Layer name="M{side}" layerFunction="SOLDERMASK" side="{side}"/>"#));
    let pads = ["TOP", "BOTTOM", "MTOP"].map(|layer| on(layer, &[pad((5.0, 5.0), "", "")]));
    let xml = board(&pads.concat()).replace("<Step ", &(masks.concat() + "<Step "));
    let package = package(&xml, &["--layers", "MTOP,MBOTTOM"]);
    package.says(r#"solder mask "MBOTTOM", which has no openings for its pads"#);
    assert_eq!(package.ending(".gbr"), ["board-profile.gbr", "board-soldermask_top.gbr"]);
}

#[test]
fn fiducials_are_flashed_as_such() {
    let gerber = package(&source("boards/fiducials.xml"), &[]).gerber("copper_top");
    for function in ["FiducialPad,Global", "FiducialPad,Local"] {
        assert!(gerber.of_kind("flash").iter().any(|flash| flash.attribute("AperFunction") == function), "{function}");
    }
}

#[test]
fn the_profile_is_the_closed_edge_and_its_cutouts() {
    let cutout = rectangle("Cutout", [10.0, 10.0, 20.0, 15.0], "") + "</Profile>";
    let gerber =
        package(&board(&on("TOP", &[pad((5.0, 5.0), "", "")])).replace("</Profile>", &cutout), &[]).gerber("profile");
    assert_eq!(gerber.file["FileFunction"], "Profile,NP");
    let length = |ends: &[(f64, f64)]| (ends[0].0 - ends[1].0).hypot(ends[0].1 - ends[1].1);
    assert_eq!(gerber.objects.iter().map(|side| length(&side.points)).sum::<f64>(), 140.0 + 30.0);
    for side in &gerber.objects {
        assert_eq!((side.kind, side.attribute("AperFunction")), ("draw", "Profile"));
        assert!(gerber.objects.iter().any(|next| next.points[0] == side.points[1]), "open at {:?}", side.points[1]);
    }
}

#[test]
fn what_cannot_be_drawn_is_reported_with_its_place() {
    let hairline = track("", (1.0, 1.0), (2.0, 2.0)).replace("0.2", "0");
    let package = package(&board(&on("TOP", &[pad((5.0, 5.0), "", ""), pad((3000.0, 5.0), "", ""), hairline])), &[]);
    package.says(r#"a line without width on layer "TOP""#).says(r#"a shape at (3000, 5) mm on layer "TOP""#);
    assert_eq!(package.gerber("copper_top").objects.len(), 1);
}
