use proptest::prelude::*;

use super::*;
use crate::ipc::{Attr, Builder, Checksum, Value, write};
use crate::names::Names;

fn spelled(number: f64) -> String {
    let mut builder = Builder::new(Names::default());
    builder.open(Tag::Ipc2581);
    builder.attribute(Attr::X, Value::Number(number));
    written(&builder.finish()).split('"').nth(5).unwrap().to_owned()
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { rng_seed: proptest::test_runner::RngSeed::Fixed(2581), ..Default::default() })]

    #[test]
    fn numbers_have_the_shortest_digits_and_no_exponent(digits in any::<i64>(), cut in 0_u32..19, places in 0..22) {
        let number = (digits / 10_i64.pow(cut)) as f64 / 10_f64.powi(places);
        let text = spelled(number);
        prop_assert_eq!((text.parse(), text.len()), (Ok(number), number.to_string().len()));
    }
}

#[test]
fn whole_numbers_have_no_point() {
    assert_eq!([-0.0, 90.0, 1e12, -0.05].map(spelled), ["0", "90", "1000000000000", "-0.05"]);
}

#[test]
fn a_file_comes_back_as_it_went_in() {
    let xml = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<IPC-2581 revision="C" xmlns="{NAMESPACE}">
  <StepRef>a &amp; b</StepRef>
  <Text textString="&lt;&gt;&quot;&#10;&#9;Ω"/>
  <Polygon>
    <PolyBegin x="1.5" y="0"/>
    <PolyStepCurve x="1.5" y="0" centerX="0" centerY="0" clockwise="false"/>
    <Xform mirror="true"/>
  </Polygon>
</IPC-2581>
"#
    );
    assert_eq!(written(&parsed(&xml)), xml);
}

#[test]
fn long_files_keep_their_nesting_and_prefixes() {
    let set = "<Set><Pad v:a='1'><Location/></Pad><Hole/></Set>".repeat(700);
    let xml = file(&format!("<Step xmlns:v='urn:v'>{set}</Step>").repeat(5)).replace('\'', "\"");
    assert!(flat(&parsed(&xml)).ends_with(&xml));
}

#[test]
fn the_trailer_follows_the_root() {
    let mut out = Vec::new();
    write(&parsed(file("<Step/>")), true, &mut out, &mut Warnings::default()).unwrap();
    assert!(out[..out.len() - 25].ends_with(b"</IPC-2581>") && out.ends_with(b"==\n"));
    assert_eq!(parsed(out).checksum, Checksum::Valid);
}

#[test]
fn hostile_names_and_text_stay_well_formed() {
    let mut builder = Builder::new(Names::default());
    builder.open(Tag::Ipc2581);
    let tag = Tag::parse("1><script", builder.names_mut());
    builder.open(tag);
    let pairs =
        [("name", "a\0b"), ("name", "again"), ("a b", "1"), ("a=b", "2"), ("u:v", "3"), ("xmlns:xml", "x"), ("", "4")];
    for (name, value) in pairs {
        let (attr, value) = (Attr::parse(name, builder.names_mut()), builder.names_mut().intern(value));
        builder.attribute(attr, Value::Text(value));
    }
    let (mut out, mut warnings) = (Vec::new(), Warnings::default());
    write(&builder.finish(), false, &mut out, &mut warnings).unwrap();
    let text = String::from_utf8(out).unwrap();
    assert!(text.contains("<_1__script name=\"a\u{fffd}b\" a_b=\"1\" u_v=\"3\" _=\"4\"/>"), "{text}");
    assert_eq!(subjects(&warnings, WarningKind::Unrepresentable).len(), 4);
    assert_eq!(subjects(&warnings, WarningKind::Renamed).len(), 5);
}
