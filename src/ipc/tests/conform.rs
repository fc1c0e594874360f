use super::*;
use crate::ipc::Revision::{self, B, C, Iec};
use crate::ipc::{conform, validate};

/// Conforms, and checks that the outcome is valid and holds each fragment.
#[track_caller]
pub(super) fn gives(xml: &str, revision: Revision, fragments: &[&str]) -> (String, Warnings) {
    let mut warnings = Warnings::default();
    let document = conform(parsed(xml), revision, &mut warnings);
    assert_eq!(validate(&parsed(written(&document))), []);
    let text = flat(&document).replace('"', "'");
    for fragment in fragments {
        assert!(text.contains(fragment), "{fragment} is not in {text}");
    }
    (text, warnings)
}

fn in_set(feature: &str) -> String {
    on_top(&format!("<Set>{feature}</Set>"))
}

const HERE: &str = "<Location x='1' y='2'/>";
const TRIANGLE: &str = "<PolyBegin x='0' y='0'/><PolyStepSegment x='1' y='0'/><PolyStepSegment x='0' y='1'/><PolyStepSegment x='0' y='0'/>";

#[test]
fn what_is_required_is_supplied_and_reported() {
    for revision in [C, B, Iec] {
        let (_, warnings) =
            gives("<IPC-2581/>", revision, &["<LogisticHeader><Role ", "<CadHeader units='MILLIMETER'/>"]);
        assert!(subjects(&warnings, WarningKind::Supplied).contains(&"IPC-2581/HistoryRecord"));
    }
    gives(&board("", "<Component refDes='R1'/>"), C, &["mountType='OTHER'><Location x='0' y='0'/></Component>"]);
}

#[test]
fn the_iec_generation_is_unwrapped() {
    let old = "<61182-2-X><Content><StepListRef>L</StepListRef><StepRef>S</StepRef></Content>
        <HistoryRecord toolRef='T' origination='Wed Apr  3 10:54:08 2013'/><Ecad><CadData>
        <LayerDesc name='D'><Layer name='Core' layerFunction='DIECORE' side='inner'/></LayerDesc>
        <StepList name='L'><Step name='S'><DoubleAttribute name='pitch' value='0.5'/>
        <LogicalNet name='N'><LogicalNetPin componentRef='U1' pin='3'/></LogicalNet></Step></StepList></CadData></Ecad></61182-2-X>";
    let fragments = [
        "<FunctionMode mode='USERDEF'/><StepRef name='S'/></Content>",
        "origination='2013-04-03T10:54:08' lastChange='2013-04-03T10:54:08' software='T'",
        "<CadData><Layer name='Core' layerFunction='DIELCORE' side='INTERNAL'",
        "<NonstandardAttribute name='pitch' value='0.5' type='DOUBLE'/>",
        "<PinRef componentRef='U1' pin='3'/>",
    ];
    gives(old, C, &fragments);
}

#[test]
fn the_iec_form_keeps_every_pin_on_its_net() {
    let pad = |pin| format!("<Pad>{HERE}<Circle diameter='1'/><PinRef componentRef='U1' pin='{pin}'/></Pad>");
    let step = on_top(&format!("<Set net='+5V'>{}{}</Set><Set net='No Net'>{}</Set>", pad(1), pad(1), pad(2)));
    let fragments = [
        "revision='1.0'",
        "<StepRef>S</StepRef>",
        "<LayerDesc name='Layers'><Layer name='Top'",
        "<StepList name='Steps'><Step name='S'>",
        "<LogicalNet name='+5V'><LogicalNetPin componentRef='U1' pin='1'/></LogicalNet><LayerFeature",
        "<Pad pin='2'>",
    ];
    gives(&board("<StepRef name='S'/>", &step), Iec, &fragments);
}

#[test]
fn illegal_names_change_everywhere_and_never_collide() {
    let net = |name| format!("<LogicalNet name='{name}'><PinRef componentRef='U 1' pin='A/1'/></LogicalNet>");
    let step = ["N 1", "N/1", "N_1"].map(net).concat()
        + "<Package name='P' pinOne='A/1'><Pin number='A/1'/></Package><Component refDes='U 1' part='a b'/>"
        + &on_top("<Set net='N/1' componentRef='U 1'/><Set net='No Net'/>");
    let fragments = [
        "<LogicalNet name='N_1_2'><PinRef componentRef='U_1' pin='A_1'/></LogicalNet><LogicalNet name='N_1_3'>",
        "<LogicalNet name='N_1'>",
        "pinOne='A_1'",
        "<Pin number='A_1'",
        "refDes='U_1' part='a b'",
        "<Set net='N_1_3' componentRef='U_1'/><Set/>",
    ];
    let (_, warnings) = gives(&board("", &step), B, &fragments);
    assert_eq!(subjects(&warnings, WarningKind::Renamed).len(), 4);
    let (_, warnings) = gives(&board("", &step), C, &["name='N/1'", "refDes='U 1'", "net='No Net'"]);
    assert_eq!(subjects(&warnings, WarningKind::Renamed), [""; 0]);
}

#[test]
fn a_padstack_follows_its_renamed_layer_though_the_schema_would_not_ask_it() {
    let xml = board("", "<PadStackDef><PadstackPadDef layerRef='Top'/></PadStackDef>").replace("Top", "Top 1");
    gives(&xml, B, &["<Layer name='Top_1'", "<PadstackPadDef layerRef='Top_1'"]);
}

#[test]
fn a_step_keeps_a_name_that_only_other_things_may_not_have() {
    let xml = board("", "").replace(r#""S""#, "'a:b:c'").replace(r#""E""#, "'a:b:c'");
    gives(&xml, C, &["<Ecad name='a:b_c'>", "<Step name='a:b:c'>"]);
}

#[test]
fn styles_are_inlined_in_the_unit_where_they_land() {
    let content = "<DictionaryLineDesc units='INCH'><EntryLineDesc id='w'><LineDesc lineEnd='ROUND' lineWidth='0.01'/></EntryLineDesc></DictionaryLineDesc>";
    let xml = board(content, &in_set("<Features><Oval width='2' height='1'><LineDescRef id='w'/></Oval></Features>"));
    gives(&xml, B, &["<Oval width='2' height='1'><LineDesc lineEnd='ROUND' lineWidth='0.254'/></Oval>"]);
    gives(&xml, C, &["<LineDescRef id='w'/></Oval>"]);
}

#[test]
fn repeated_dictionaries_merge_into_one_unit() {
    let dictionary = |units, id| {
        format!(
            "<DictionaryStandard units='{units}'><EntryStandard id='{id}'><Circle diameter='500'/></EntryStandard></DictionaryStandard>"
        )
    };
    let xml = board(&(dictionary("MILLIMETER", "a") + &dictionary("MICRON", "b")), "");
    gives(&xml, C, &["<Circle diameter='500'/></EntryStandard><EntryStandard id='b'><Circle diameter='0.5'/>"]);
}

#[test]
fn several_shapes_become_one_and_strokes_get_their_pen() {
    let line = "<Line startX='0' startY='0' endX='1' endY='0'";
    let xml =
        board("", &in_set(&format!("<LineDescRef id='w'/><Features><Circle diameter='1'/>{HERE}{line}/></Features>")));
    gives(
        &xml,
        C,
        &[&format!("{HERE}<UserSpecial><Circle diameter='1'/>{line}><LineDescRef id='w'/></Line></UserSpecial>")],
    );
}

#[test]
fn user_shapes_become_standard_ones_or_plain_artwork() {
    let content =
        "<DictionaryUser units='INCH'><EntryUser id='one'><UserSpecial><Circle diameter='1'/></UserSpecial></EntryUser>
        <EntryUser id='loop'><UserSpecial><UserPrimitiveRef id='loop'/></UserSpecial></EntryUser></DictionaryUser>";
    let mark = |id| format!("<GlobalFiducial>{HERE}<UserPrimitiveRef id='{id}'/></GlobalFiducial>");
    let fragments = [
        "<EntryStandard id='one'><Circle diameter='25.4'/>",
        "<StandardPrimitiveRef id='one'/></GlobalFiducial>",
        "<UserPrimitiveRef id='loop'/></Features>",
    ];
    gives(&board(content, &in_set(&(mark("one") + &mark("loop")))), C, &fragments);
}

#[test]
fn a_standard_entry_of_several_shapes_moves_to_the_user_dictionary() {
    let content = "<DictionaryStandard><EntryStandard id='two'><Circle diameter='1'/><Hexagon length='2'/></EntryStandard></DictionaryStandard>";
    let xml = board(content, &in_set("<Features><StandardPrimitiveRef id='two'/></Features>"));
    gives(
        &xml,
        C,
        &["<EntryUser id='two'><UserSpecial><Circle diameter='1'/><Hexagon", "<UserPrimitiveRef id='two'/>"],
    );
}

#[test]
fn a_pin_with_two_lands_keeps_both() {
    let pin = format!(
        "<Package name='P'><Pin number='1'>{HERE}<Circle diameter='1'/><Location x='5' y='0'/><Circle diameter='2'/></Pin></Package>"
    );
    let second = "<LandPattern><Pad><Location x='5' y='0'/><Circle diameter='2'/><PinRef pin='1'/></Pad></LandPattern>";
    gives(&board("", &pin), C, &[second, &format!("{HERE}<Circle diameter='1'/></Pin>")]);
}

#[test]
fn slots_take_each_revisions_form() {
    let outline = format!("<Outline><Polygon>{TRIANGLE}</Polygon></Outline>");
    let xml = board("", &in_set(&format!("<Slot name='s'>{outline}{outline}</Slot>")));
    assert_eq!(gives(&xml, C, &["<Location x='0' y='0'/><Outline>"]).0.matches("<SlotCavity").count(), 2);
    assert_eq!(gives(&xml, B, &["</Outline><Outline>"]).0.matches("<SlotCavity").count(), 1);
    gives(&xml, Iec, &["<Slot name='s'"]);
    let square = board("", &in_set("<Hole name='h' type='SQUARE' diameter='2' x='5' y='5'/>"));
    gives(&square, B, &["<SlotCavity name='h'", "<PolyBegin x='6' y='6'/><PolyStepSegment x='4' y='6'/>"]);
}

#[test]
fn a_polyline_of_one_step_is_a_line_in_b1() {
    let xml = board(
        "",
        &in_set("<Features><Polyline><PolyBegin x='1' y='2'/><PolyStepSegment x='3' y='4'/></Polyline></Features>"),
    );
    gives(&xml, B, &["<Line startX='1' startY='2' endX='3' endY='4'>"]);
}

#[test]
fn a_negative_layer_stays_within_its_own_profile() {
    let layer = format!(r#"polarity="NEGATIVE"><Profile><Polygon>{TRIANGLE}</Polygon></Profile></Layer>"#);
    let xml = board("", &in_set("")).replace(r#"polarity="POSITIVE"/>"#, &layer);
    gives(&xml, B, &[&format!("</Polygon><Cutout>{TRIANGLE}</Cutout></Contour></Features></Set></LayerFeature>")]);
}

#[test]
fn angles_are_brought_into_range_and_rounding_is_reported() {
    let xml = board("", "<StepRepeat stepRef='S' angle='-247.4'/><Component><Xform rotation='-90.125'/></Component>");
    let (_, warnings) = gives(&xml, C, &["angle='113'", "rotation='269.875'"]);
    assert_eq!(subjects(&warnings, WarningKind::Approximated), [r#"StepRepeat@angle "-247.4" as "113""#]);
}

#[test]
fn what_has_no_counterpart_is_carried_or_reported() {
    let spec = "<CadHeader><Spec name='Z 0'><Impedance value='50'/></Spec></CadHeader>";
    let xml = board("", "<Component refDes='R1' maker='M'/><Odd/>").replace(r#"<CadHeader units="MILLIMETER"/>"#, spec);
    let fragments = [
        "<Property name='Impedance.value' value='50'/>",
        "<NonstandardAttribute name='maker' type='STRING' value='M'/>",
    ];
    let (_, warnings) = gives(&xml, B, &fragments);
    assert_eq!(subjects(&warnings, WarningKind::LeftOut), ["Step/Odd"]);
    gives(&xml, Iec, &["value='Impedance value=50'"]);
}
