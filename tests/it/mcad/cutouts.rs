//! Cutouts that overlap.

use crate::fidelity::assert_round_trip;
use crate::inline::{board, rectangle, seen};
use crate::trips::differences;

/// A board whose Profile is these polygons: the edge, then the cutouts.
fn with_profile(rings: &[&[(i32, i32)]]) -> String {
    let mut profile = String::new();
    for (ring, tag) in rings.iter().zip(["Polygon", "Cutout"]) {
        let steps = ring.iter().map(|(x, y)| format!(r#"<PolyStepSegment x="{x}" y="{y}"/>"#)).collect::<String>();
        let (x, y) = ring[ring.len() - 1];
        profile += &format!(r#"<{tag}><PolyBegin x="{x}" y="{y}"/>{steps}</{tag}>"#);
    }
    board("").replace(&rectangle("Polygon", [0.0, 0.0, 40.0, 30.0], ""), &profile)
}

#[test]
fn a_cutout_that_is_stated_again_backwards_is_cut_once() {
    let half = |x, sense| format!(r#"<PolyStepCurve x="{x}" y="10" centerX="10" centerY="10" clockwise="{sense}"/>"#);
    let circle = |from, to, sense| {
        format!(r#"<Cutout><PolyBegin x="{from}" y="10"/>{}{}</Cutout>"#, half(to, sense), half(from, sense))
    };
    let with = |cutouts: String| board("").replace("</Profile>", &(cutouts + "</Profile>"));
    assert_eq!(differences(&with(circle(8, 12, true) + &circle(12, 8, false)), &with(circle(8, 12, true))), [""; 0]);
}

#[test]
fn a_cutout_within_another_is_warned_of() {
    let cutouts = [[10.0, 10.0, 20.0, 20.0], [12.0, 12.0, 14.0, 14.0]].map(|corners| rectangle("Cutout", corners, ""));
    seen(&board("").replace("</Profile>", &(cutouts.concat() + "</Profile>")), &["contradiction"]);
}

#[test]
fn cutouts_remove_all_that_they_cover_and_add_nothing() {
    let edge: &[_] = &[(0, 0), (40, 0), (40, 30), (0, 30)];
    let square = [10.0, 10.0, 20.0, 20.0];
    let joined: &[_] = &[(10, 10), (20, 10), (20, 15), (25, 15), (25, 25), (15, 25), (15, 20), (10, 20)];
    let notched: &[_] = &[(0, 0), (40, 0), (40, 10), (35, 10), (35, 20), (40, 20), (40, 30), (0, 30)];
    for (cutouts, same) in [
        (vec![square, [15.0, 15.0, 25.0, 25.0]], with_profile(&[edge, joined])),
        (vec![square, square], with_profile(&[edge, &[(10, 10), (20, 10), (20, 20), (10, 20)]])),
        (vec![[35.0, 10.0, 45.0, 20.0]], with_profile(&[notched])),
    ] {
        let cutouts: String = cutouts.into_iter().map(|corners| rectangle("Cutout", corners, "")).collect();
        let xml = board("").replace("</Profile>", &(cutouts + "</Profile>"));
        assert_eq!(differences(&xml, &same), [""; 0]);
        assert_round_trip(&xml);
    }
}
