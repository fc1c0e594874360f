use super::*;
use crate::ipc::ViolationKind::{self, *};
use crate::ipc::validate;
use crate::warning::Position;

/// The least that revision C allows, with room for a step's children on line 7.
fn least(step: &str) -> String {
    file(&format!(
        r#"<Content roleRef="R"><FunctionMode mode="USERDEF"/></Content>
        <LogisticHeader><Role id="R" roleFunction="OWNER"/><Enterprise id="E" code="C"/><Person name="Designer" enterpriseRef="E" roleRef="R"/></LogisticHeader>
        <HistoryRecord number="1" origination="2024-02-29T10:00:00Z" software="S" lastChange="2024-03-01T10:00:00.5+01:00">
        <FileRevision fileRevisionId="1" comment=""><SoftwarePackage name="N" vendor="V" revision="1">
        <Certification certificationStatus="BETA"/></SoftwarePackage></FileRevision></HistoryRecord><Ecad name="E"><CadHeader units="INCH"/>
        <CadData><Layer name="Top" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/><Step name="S"><Datum x="0" y="0"/>
        {step}</Step></CadData></Ecad>"#
    ))
}

fn kinds(xml: &str) -> Vec<ViolationKind> {
    validate(&parsed(xml)).iter().map(|violation| violation.kind).collect()
}

#[test]
fn each_kind_of_violation_is_found_at_its_line() {
    assert_eq!(kinds(&least("")), []);
    let net = |attributes| format!("<LogicalNet {attributes}><PinRef pin='1'/></LogicalNet>");
    let repeat = |last| format!("<StepRepeat stepRef='S' x='0' y='0' nx='1' ny='1' dx='0' dy='0' {last}/>");
    let cases = [
        (net(""), Missing),
        ("<LogicalNet name='N'/>".into(), Missing),
        ("<Profile><Polygon><PolyBegin x='0' y='0'/></Polygon></Profile>".into(), Missing),
        (net("name='a:b:c'"), IllegalName),
        (net("name='N' netClass='power'"), IllegalValue),
        (repeat("angle='360' mirror='false'"), IllegalValue),
        (repeat("angle='112.5' mirror='false'"), IllegalValue),
        (repeat("angle='0' mirror='FALSE'"), IllegalValue),
        (net("name='N' colour='red'"), IllegalAttribute),
        ("<PadStack/>".into(), IllegalElement),
        ("<Datum x='0' y='0'/>".into(), IllegalElement),
        ("<PadStackDef/>".into(), Order),
    ];
    for (step, kind) in cases {
        let found: Vec<_> = validate(&parsed(least(&step))).iter().map(|v| (v.kind, v.position)).collect();
        assert_eq!(found, [(kind, Position::Line(7))], "{step}");
    }
}

#[test]
fn dates_must_exist() {
    assert_eq!(kinds(&least("").replace("2024-02-29", "2023-02-29")), [IllegalValue]);
}

#[test]
fn the_rules_are_those_of_the_stated_revision() {
    let as_b = |step| {
        least(step).replace(r#"revision="C""#, r#"revision="B""#).replace("<FunctionMode", "<FunctionMode level='1'")
    };
    assert_eq!(kinds(&as_b("").replace("<Datum", "<PadStack net='+5V'/><Datum")), []);
    assert_eq!(kinds(&as_b("").replace("<Datum", "<PadStack net='A B'/><Datum")), [IllegalName]);
    assert_eq!(kinds(&least("").replace(r#"revision="C""#, r#"revision="Z""#)), [IllegalValue]);
    assert_eq!(kinds(&least("").replace(NAMESPACE, "urn:other")), [IllegalElement]);
}
