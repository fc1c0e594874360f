//! What only the notes hold is warned of by the outputs that lack it.

use lepconv::{Board, Format, WarningKind, WriteOptions};

use crate::inline::{board, on, pad};

fn lacks(xml: &str, format: Format) -> Vec<String> {
    let board = Board::from_bytes(xml.as_bytes()).unwrap();
    let warnings = board.write(Vec::new(), &WriteOptions::new(format)).unwrap().into_iter();
    warnings
        .filter(|warning| warning.kind == WarningKind::Unrepresentable)
        .flat_map(|warning| warning.subjects)
        .collect()
}

fn with_spec(spec: &str) -> String {
    let header = format!(r#"<CadHeader units="MILLIMETER"><Spec name="S">{spec}</Spec></CadHeader>"#);
    board(&on("TOP", &[pad((5.0, 5.0), "A", "")])).replace(r#"<CadHeader units="MILLIMETER"/>"#, &header)
}

#[test]
fn a_chamfer_concerns_both_the_fabricator_and_the_solid() {
    let xml = with_spec(r#"<EdgeChamfer type="ANGLE"><Property value="30" unit="DEGREES"/></EdgeChamfer>"#);
    for format in [Format::Gerber, Format::Step] {
        assert_eq!(lacks(&xml, format), ["a chamfered edge (EdgeChamfer)"]);
    }
    assert_eq!(lacks(&xml, Format::Iges), [""; 0]);
}

#[test]
fn an_impedance_concerns_only_the_fabricator() {
    let xml = with_spec(r#"<Impedance value="50"/>"#);
    assert_eq!(lacks(&xml, Format::Gerber), ["a controlled impedance (Impedance)"]);
    assert_eq!(lacks(&xml, Format::Step), [""; 0]);
}

#[test]
fn a_layer_of_v_cuts_counts_only_if_it_draws_one() {
    let layer = r#"<Layer name="V" layerFunction="V_CUT" side="TOP" polarity="POSITIVE"/><Step "#;
    let empty = with_spec("").replace("<Step ", layer);
    assert_eq!(lacks(&empty, Format::Step), [""; 0]);
    let line = r#"<Set><Features><Line startX="0" startY="9" endX="40" endY="9"><LineDesc lineEnd="ROUND" lineWidth="0.1"/></Line></Features></Set>"#;
    let drawn = empty.replace("</Step>", &(on("V", &[line.into()]) + "</Step>"));
    assert_eq!(lacks(&drawn, Format::Step), [r#"the V-cuts that layer "V" draws, other than as its picture"#]);
}
