use super::*;
use crate::error::ErrorKind;
use crate::geometry::{Bend, Point};
use crate::ipc::read::halves::parse_cut;
use crate::ipc::{Attr, Checksum, Value, read, xml};
use crate::warning::Position;

fn refusal(xml: &str) -> (ErrorKind, Position, String) {
    let error = read(xml.as_bytes(), &mut Warnings::default()).unwrap_err();
    (error.kind(), error.position(), error.message().to_owned())
}

#[test]
fn values_take_the_types_of_the_vocabulary() {
    let document = parsed(file(
        r#"<Component refDes="007" height=" 8.1E-05 " mountType="smt"><Xform mirror="TRUE" faceUp="1"/></Component>
        <Property value="null"/><FindDes number="02"/>"#,
    ));
    let part = document.root().all::<xml::Component>().next().unwrap();
    assert_eq!((part.str(Attr::RefDes), part.height()), (Some("007"), Some(0.000081)));
    assert_eq!(part.mount_type(), Some(xml::MountType::Smt));
    let xform = part.all::<xml::Xform>().next().unwrap();
    assert_eq!(xform.get(Attr::Mirror), Some(Value::Bool(true)));
    assert_eq!((xform.str(Attr::FaceUp), xform.face_up()), (Some("1"), Some(true)));
    assert_eq!(find(&document, Tag::Property).str(Attr::Value), Some("null"));
    assert_eq!(find(&document, Tag::FindDes).str(Attr::Number), Some("02"));
}

#[test]
fn references_and_white_space_follow_xml() {
    let (document, warnings) = read_warning(file(
        "<Text textString='a&gt;b&#10;&#x3A9;\tc\r\nd &amp;gt; R&D'/><StepRef> x &amp; <!-- --> <![CDATA[<y>]]> </StepRef>",
    ));
    assert_eq!(find(&document, Tag::Text).str(Attr::TextString), Some("a>b\nΩ c d &gt; R&D"));
    assert_eq!(&document.names[find(&document, Tag::StepRef).text().unwrap()], "x &  <y>");
    assert_eq!(subjects(&warnings, WarningKind::Syntax).len(), 1);
}

#[test]
fn a_tag_ends_only_at_a_bracket_outside_its_quotes() {
    let tags = "<Step\n name=\"a>b\"/><Step name='\"\">'\t/><Step name=\"it's/>\"></Step\n><Step name=\"/\"></Step >";
    let document = parsed(file(tags));
    let names: Vec<_> = document.root().children().map(|step| step.str(Attr::Name).unwrap()).collect();
    assert_eq!(names, ["a>b", "\"\">", "it's/>", "/"]);
}

#[test]
fn unknown_items_are_kept_with_a_warning() {
    let (document, warnings) =
        read_warning(file(r#"<Step xmlns:v="urn:v" xsi:nil="false" v:id="1.0">note<Secret size="3"/></Step>"#));
    assert_eq!(
        subjects(&warnings, WarningKind::UnknownItem),
        ["attribute Step@v:id", "element Secret", "text in Step"]
    );
    assert!(flat(&document).contains(r#"<Step xmlns:v="urn:v" xsi:nil="false" v:id="1.0""#));
    assert!(flat(&document).contains(r#">note<Secret size="3"/></Step>"#));
}

const STEPS: &str = r#"<PolyBegin x="0" y="0"/><PolyStepSegment x="2" y="0"/>
    <PolyStepCurve x="0" y="0" centerX="1" centerY="0" clockwise="true"/>"#;

fn assert_half_disc(polygon: Element<'_>) {
    let path = polygon.path().unwrap();
    assert_eq!(path.points, [Point::ORIGIN, Point::new(2.0, 0.0), Point::ORIGIN]);
    assert_eq!(path.bends, [Bend { to: 2, centre: Point::new(1.0, 0.0), clockwise: true }]);
}

#[test]
fn regular_steps_fold_however_they_are_spelled() {
    let canonical = r#"<PolyBegin y = ' 0 ' x="+0."></PolyBegin> <!-- a remark --> <PolyStepSegment x=".2e1" y="0" />
        <PolyStepCurve centerX="1" centerY="0" clockwise="True" x="0" y="0"> </PolyStepCurve>"#;
    for steps in [STEPS, canonical] {
        let document = parsed(file(&format!("<Polygon>{steps}<Xform/></Polygon>")));
        assert_half_disc(find(&document, Tag::Polygon));
        assert_eq!(document.root().descendants().len(), 2);
    }
}

#[test]
fn irregular_steps_are_kept_as_children_too() {
    let with_child = STEPS.replace(r#"x="2" y="0"/>"#, r#"x="2" y="0"><Note/></PolyStepSegment>"#);
    for steps in [STEPS.replace("true", "1"), STEPS.replace(r#"x="2""#, r#"x="2" z="1""#), with_child] {
        let document = parsed(file(&format!("<Polygon>{steps}</Polygon>")));
        assert_half_disc(find(&document, Tag::Polygon));
        assert_eq!(find(&document, Tag::Polygon).children().count(), 3);
        assert_eq!(written(&document).matches("<PolyBegin").count(), 1);
    }
}

#[test]
fn prefixes_and_namespaces_make_no_difference() {
    let plain = file(&format!("<Polygon>{STEPS}</Polygon>"));
    let prefixed = plain.replace('<', "<p:").replace("<p:/", "</p:").replace("xmlns", "xmlns:p");
    let bare = plain.replace(&format!(r#" xmlns="{NAMESPACE}""#), "");
    let ansys = plain.replace("<Polygon", "<Polygon xmlns=\"\"").replace(" x=", " xmlns=\"\" x=");
    let repeated = plain.replace("<Polygon", "<Polygon xmlns='urn:a'").replace(NAMESPACE, "urn:a");
    for variant in [prefixed, bare, ansys, repeated] {
        let (document, warnings) = read_warning(variant);
        assert_eq!((written(&document), warnings.as_slice()), (written(&parsed(&plain)), &[][..]));
        assert_eq!(document.root().descendants().len(), 1);
    }
}

#[test]
fn a_default_namespace_lasts_as_long_as_its_element() {
    let body = format!(r#"<Set xmlns="urn:v?a&amp;b"><Circle diameter="big"/><Pad xmlns="{NAMESPACE}"/></Set><Hole/>"#);
    let document = parsed(file(&body));
    let names: Vec<_> = document.root().descendants().map(|element| element.tag().name(&document.names)).collect();
    assert_eq!(names, ["{urn:v?a&b}Set", "{urn:v?a&b}Circle", "Pad", "Hole"]);
    assert!(flat(&document).contains(&body));
    let prefixed =
        parsed(format!("<p:IPC-2581 xmlns:p='{NAMESPACE}' xmlns='urn:v'><p:Set><Pad/></p:Set></p:IPC-2581>"));
    assert!(flat(&prefixed).contains(r#"<Set><Pad xmlns="urn:v"/></Set>"#));
}

#[test]
fn words_are_read_by_their_meaning_for_their_attribute() {
    assert_eq!(xml::Units::parse("µm"), Some(xml::Units::Micron));
    assert_eq!(xml::PlatingStatus::parse("non-plated"), Some(xml::PlatingStatus::Nonplated));
    assert_eq!(xml::FillProperty::parse("SOLID"), Some(xml::FillProperty::Fill));
    assert_eq!(xml::LineProperty::parse("solid"), Some(xml::LineProperty::Solid));
    // Neither says which of the standard's words it means.
    assert_eq!((xml::Units::parse("METRIC"), xml::LayerFunction::parse("MASK")), (None, None));
    let (_, warnings) =
        read_warning(file("<Layer layerFunction='Solder Mask' side='top'/><Xform mirror='x' faceUp='0'/>"));
    assert_eq!(subjects(&warnings, WarningKind::Syntax), [r#"Layer@layerFunction="Solder Mask", read as SOLDERMASK"#]);
    assert_eq!(subjects(&warnings, WarningKind::InvalidValue), [r#"Xform@mirror="x""#]);
}

#[test]
fn code_pages_are_known_by_their_windows_names() {
    // The bytes are those that iconv gives.
    let samples: [(&str, &[u8], &str); 6] = [
        ("CP932", b"\x8a\xee\x94\xc2\x87\x40", "基板①"),
        ("windows-932", b"\x8a\xee\x94\xc2", "基板"),
        ("cp936", b"\xbb\xf9\xb0\xe5", "基板"),
        ("CP949", b"\xb1\xe2\xc6\xc7", "기판"),
        ("CP950", b"\xb0\xf2\xaa\x4f", "基板"),
        ("MS1251", b"\xef\xeb", "пл"),
    ];
    for (label, bytes, text) in samples {
        let head = format!("<?xml version='1.0' encoding='{label}'?><IPC-2581><Step name='");
        let (document, warnings) = read_warning([head.as_bytes(), bytes, b"'/></IPC-2581>"].concat());
        assert_eq!((find(&document, Tag::Step).str(Attr::Name), warnings.as_slice()), (Some(text), &[][..]));
    }
}

#[test]
fn the_root_of_iec_61182_is_read_though_it_is_no_xml_name() {
    let document = parsed(r#"<61182-2-X revision = "1.0"><Content/></61182-2-X >"#);
    assert_eq!((document.root().tag(), document.revision()), (Tag::Iec61182, Some("1.0")));
    assert!(written(&document).contains("<IPC-2581 "));
}

#[test]
fn every_encoding_gives_the_same_text() {
    let declaring = |label: &str| format!("<?xml version='1.0' encoding='{label}'?>\n{}", file("<Step name='µ€'/>"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let windows = |text: String| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect::<Vec<_>>();
    let marked = format!("\u{feff}{}", declaring("UTF-8"));
    let variants = [
        (marked.clone().into_bytes(), 0),
        (declaring("UTF-16").into_bytes(), 0),
        (utf16(&marked, u16::to_le_bytes), 0),
        (utf16(&marked, u16::to_be_bytes), 0),
        (utf16(&declaring("UTF-16"), u16::to_le_bytes), 0),
        (utf16(&declaring("UTF-8"), u16::to_be_bytes), 0),
        (windows(declaring("ISO-8859-1")), 0),
        (windows(declaring("UTF-8")), 1),
        (windows(declaring("ANSI")), 2),
        (declaring("ISO-8859-1").into_bytes(), 1),
        (marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(), 0),
    ];
    for (bytes, expected) in variants {
        let (document, warnings) = read_warning(bytes);
        assert_eq!(find(&document, Tag::Step).str(Attr::Name), Some("µ€"));
        assert_eq!(subjects(&warnings, WarningKind::Encoding).len(), expected);
    }
}

#[test]
fn lines_are_counted_for_any_line_end() {
    for ending in ["\n", "\r\n", "\r"] {
        let body = format!("{}<Step/>{}", format!("<Layer/>{ending}").repeat(40), " ".repeat(200));
        assert_eq!(find(&parsed(file(&body)), Tag::Step).position(), Position::Line(41));
    }
}

#[test]
fn the_trailer_is_verified() {
    // printf '<IPC-2581></IPC-2581>' | openssl md5 -binary | base64
    let signed = "<?xml version='1.0'?>\n<IPC-2581></IPC-2581>CPlai3hNOD6/+DOSAo8LOQ==\r\n";
    assert_eq!(parsed(signed).checksum, Checksum::Valid);
    let (altered, warnings) = read_warning(signed.replace("><", "> <"));
    assert_eq!((altered.checksum, warnings.as_slice()[0].kind), (Checksum::Wrong, WarningKind::Checksum));
    assert_eq!(parsed("<IPC-2581/>\n").checksum, Checksum::Absent);
}

#[test]
fn bad_files_are_refused_with_cause_and_line() {
    let deep = file(&format!("\n{}", "<UserSpecial>".repeat(64)));
    let cases = [
        (" \n".to_owned(), ErrorKind::Format, "empty"),
        ("\n<svg/>".to_owned(), ErrorKind::Format, "<svg>"),
        ("\n<!DOCTYPE a [<!ENTITY b 'c'>]><IPC-2581/>".to_owned(), ErrorKind::Format, "entities"),
        ("<IPC-2581>\n<Step>".to_owned(), ErrorKind::Syntax, "truncated"),
        ("<IPC-2581>\n<Step name='a".to_owned(), ErrorKind::Syntax, "truncated"),
        ("<IPC-2581/>\n<IPC-2581/>".to_owned(), ErrorKind::Syntax, "follows the end"),
        (file("<Step>\n</Set>"), ErrorKind::Syntax, "<Step> of line 1"),
        (file("\n<Step name=a/>"), ErrorKind::Syntax, "quotes"),
        (deep, ErrorKind::Limit, "64 deep"),
        (file("\n<Circle diameter='1e999'/>"), ErrorKind::Content, "Circle@diameter"),
        (file("\n<Location x='1,5'/>"), ErrorKind::Content, "Location@x"),
        (file("<Polygon>\n<PolyBegin x='NaN' y='0'/></Polygon>"), ErrorKind::Content, "PolyBegin@x"),
        (file("<Polygon>\n<PolyBegin x='0' y='2e12'/></Polygon>"), ErrorKind::Limit, "PolyBegin@y"),
    ];
    for (xml, kind, cause) in cases {
        let (found, position, message) = refusal(&xml);
        assert_eq!((found, position), (kind, Position::Line(2)), "{xml}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn where_a_file_is_halved_makes_no_difference() {
    let shape = format!("<Polyline>{STEPS}<LineDescRef id='w'/></Polyline>");
    let sets =
        format!("<Set net='A'>\n{shape}</Set><!-- <Set> -->\n<Set plate='TRUE' odd='1'>a<Odd/>b</Set><Set net='B'/>");
    let sound = board("", &on_top(&sets).repeat(2));
    let foreign = sound.replacen("<LayerFeature", "<LayerFeature xmlns='urn:v'", 1);
    let stray = sound.replace("<Set net='B'", "<Set xmlns='' net='B'");
    for xml in [sound.clone(), foreign, stray, sound.replace("</CadData>", "</Cad>"), sound.replace("</IPC-2581>", "")]
    {
        let outcome = |cut| {
            let mut warnings = Warnings::default();
            let read = parse_cut(&xml, cut).and_then(|parser| parser.finish(&mut warnings));
            format!("{:?} {warnings:?}", read.map(|(d, root)| (d.nodes, d.cells, d.contents, d.smoothed, root)))
        };
        for (cut, _) in xml.match_indices("<Set") {
            assert_eq!(outcome(Some(cut)), outcome(None), "cut at {cut}");
        }
    }
}
