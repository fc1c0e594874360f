//! Small XML boards written in the test that needs them: 40 by 30 mm, with a two-pin package `P`.

use crate::fidelity::assert_round_trip;
use crate::reader::Board;
use crate::trips::to_lep;

/// One millimetre square.
pub const LAND: &str = r#"<RectCenter width="1" height="1"/>"#;
pub const PEN: &str = r#"<LineDesc lineEnd="NONE" lineWidth="1"/>"#;

/// Four copper layers, of which L2 is negative, and two drill layers.
pub const LAYERS: &str = r#"<Layer name="TOP" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/>
<Layer name="L2" layerFunction="PLANE" side="INTERNAL" polarity="NEGATIVE"/>
<Layer name="L3" layerFunction="SIGNAL" side="INTERNAL" polarity="POSITIVE"/>
<Layer name="BOTTOM" layerFunction="SIGNAL" side="BOTTOM" polarity="POSITIVE"/>
<Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"><Span fromLayer="TOP" toLayer="BOTTOM"/></Layer>
<Layer name="BLIND" layerFunction="DRILL" side="ALL" polarity="POSITIVE"><Span fromLayer="TOP" toLayer="L2"/></Layer>"#;

/// A file with `head` before its Ecad, and `data` after its layers.
pub fn file(head: &str, data: &str) -> String {
    let ecad = format!(r#"<Ecad name="e"><CadHeader units="MILLIMETER"/><CadData>{LAYERS}{data}</CadData></Ecad>"#);
    format!(r#"<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">{head}{ecad}</IPC-2581>"#)
}

pub fn board(body: &str) -> String {
    file("", &step("board", body))
}

pub fn step(name: &str, body: &str) -> String {
    let outline = rectangle("Polygon", [0.0, 0.0, 40.0, 30.0], "");
    format!(r#"<Step name="{name}"><Datum x="0" y="0"/><Profile>{outline}</Profile>{body}</Step>"#)
}

pub fn rectangle(tag: &str, [left, low, right, high]: [f64; 4], inside: &str) -> String {
    let corners = [(right, low), (right, high), (left, high), (left, low)];
    let steps = corners.map(|(x, y)| format!(r#"<PolyStepSegment x="{x}" y="{y}"/>"#)).concat();
    format!(r#"<{tag}><PolyBegin x="{left}" y="{low}"/>{steps}{inside}</{tag}>"#)
}

/// R1 at (10, 10) on the top, with pins 1 and 2 a millimetre to its left and right before it is turned.
pub fn resistor(part: &str, degrees: f64) -> String {
    let pin = |n, x| format!(r#"<Pin number="{n}" type="SURFACE"><Location x="{x}" y="0"/>{LAND}</Pin>"#);
    let placement = format!(r#"<Xform rotation="{degrees}"/><Location x="10" y="10"/>"#);
    format!(r#"<Package name="P">{}{}</Package>"#, pin(1, -1), pin(2, 1))
        + &format!(r#"<Component refDes="R1" packageRef="P" part="{part}" layerRef="TOP">{placement}</Component>"#)
}

pub fn on(layer: &str, sets: &[String]) -> String {
    format!(r#"<LayerFeature layerRef="{layer}">{}</LayerFeature>"#, sets.concat())
}

/// A Set on a net, or on none for an empty name.
pub fn set(net: &str, features: &str) -> String {
    if net.is_empty() { format!("<Set>{features}</Set>") } else { format!(r#"<Set net="{net}">{features}</Set>"#) }
}

/// A pad that names this pin of R1, unless that is empty.
pub fn pad((x, y): (f64, f64), net: &str, pin: &str) -> String {
    let pin = if pin.is_empty() { String::new() } else { format!(r#"<PinRef componentRef="R1" pin="{pin}"/>"#) };
    set(net, &format!(r#"<Pad><Location x="{x}" y="{y}"/>{LAND}{pin}</Pad>"#))
}

pub fn hole((x, y): (f64, f64), net: &str, status: &str) -> String {
    set(net, &format!(r#"<Hole name="h" diameter="0.3" platingStatus="{status}" x="{x}" y="{y}"/>"#))
}

/// What a LEP reader sees of XML that must give exactly these warnings, and must come back whole.
#[track_caller]
pub fn seen(xml: &str, warnings: &[&str]) -> Board {
    let board = to_lep(xml);
    assert_eq!(board.warnings, warnings);
    assert_round_trip(xml);
    board
}
