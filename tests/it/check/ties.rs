//! A net tie excuses its own place and no other.

use lepconv::CheckReport;

use super::{as_lep, check, edited};
use crate::trips::source;

const CASE: &str = "board/net-tie-hides-short.xml";
const TIE: &str =
    r#"<NetShort><NetRef name="A"/><NetRef name="B"/><Location x="10" y="5"/><LayerRef name="TOP"/></NetShort>"#;
/// Takes away the mistake on the bottom.
const MENDED: (&str, &str) = (r#"startY="15""#, r#"startY="22""#);

fn places(report: &CheckReport) -> Vec<(String, f64, f64)> {
    let shorts = report.findings().iter().filter(|finding| finding.rule == "copper-short");
    let spots = shorts.map(|finding| finding.copper.as_ref().unwrap());
    spots.map(|spot| (spot.layer.clone(), spot.x_mm.round(), spot.y_mm.round())).collect()
}

/// Asserts where the one short is, if any, in both formats.
#[track_caller]
fn assert_short(edits: &[(&str, &str)], expected: Option<(&str, f64, f64)>) {
    let xml = edited(&source(CASE), edits);
    let expected = Vec::from_iter(expected.map(|(layer, x, y)| (layer.to_owned(), x, y)));
    for report in [check(&xml), check(as_lep(&xml))] {
        assert_eq!(places(&report), expected, "{report}");
    }
}

#[test]
fn a_short_elsewhere_between_the_tied_nets_is_found() {
    assert_short(&[], Some(("BOT", 30.0, 20.0)));
    assert_short(&[MENDED], None);
}

#[test]
fn a_tie_on_another_layer_or_at_another_place_excuses_nothing() {
    for wrong in [
        (r#"<LayerRef name="TOP"/></NetShort>"#, r#"<LayerRef name="BOT"/></NetShort>"#),
        (r#"x="10" y="5""#, r#"x="13" y="5""#),
    ] {
        assert_short(&[MENDED, wrong], Some(("TOP", 10.0, 5.0)));
    }
}

#[test]
fn a_tie_may_share_its_set_with_copper() {
    let shared = format!("</Features>{TIE}</Set>");
    assert_short(&[MENDED, (&format!("<Set>{TIE}</Set>"), ""), ("</Features></Set>", &shared)], None);
}

#[test]
fn two_tracks_that_meet_at_the_tie_may_not_meet_again() {
    let straight =
        r#"<Line startX="10" startY="5" endX="15" endY="5"><LineDesc lineEnd="ROUND" lineWidth="0.2"/></Line>"#;
    let steps = [(10, 8), (6, 8), (6, 2)].map(|(x, y)| format!(r#"<PolyStepSegment x="{x}" y="{y}"/>"#)).concat();
    let hooked =
        format!(r#"<Polyline><PolyBegin x="10" y="5"/>{steps}<LineDesc lineEnd="ROUND" lineWidth="0.2"/></Polyline>"#);
    assert_short(&[MENDED, (straight, &hooked)], Some(("TOP", 6.0, 5.0)));
}

#[test]
fn a_tie_in_one_step_does_not_excuse_another() {
    let xml = edited(&source(CASE), &[MENDED]);
    let step = &xml[xml.find("<Step ").unwrap()..xml.find("</CadData>").unwrap()];
    let untied = step.replace(r#"name="b""#, r#"name="c""#).replace(TIE, "");
    let report = check(xml.replace("</CadData>", &format!("{untied}</CadData>")));
    assert_eq!(places(&report).len(), 1, "{report}");
    assert_eq!(report.findings()[0].copper.as_ref().unwrap().step, "c");
}
