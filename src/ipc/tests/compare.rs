use super::*;
use crate::ipc::compare;
use crate::warning::Position;

const STEP: &str = "IPC-2581/Ecad[E]/CadData/Step[S]";

fn changes(old: &str, new: &str) -> Vec<String> {
    let found = compare(&parsed(board("", old)), &parsed(board("", new)));
    found.iter().map(|change| change.message.replace(STEP, "")).collect()
}

#[test]
fn spelling_defaults_order_and_grouping_do_not_count() {
    let (a, b) = ("<Hole x='1'/>", "<Pad><Location x='0.30000000000000004'/></Pad>");
    let old =
        on_top(&format!("<Set net='N' plate='TRUE'>{a}{b}</Set>")) + "<Component refDes='R1'/><Component refDes='R2'/>";
    let new =
        "<Component refDes='R2'><Xform rotation='0' scale='1.0' mirror='false'/></Component><Component refDes='R1'/>"
            .to_owned()
            + &on_top("<Set plate='1' net='N' polarity='POSITIVE'><Pad><Location x='3e-1'/></Pad></Set>")
            + &on_top(&format!("<Set net='N' plate='true'>{a}</Set>"));
    assert_eq!(changes(&old, &new), [""; 0]);
}

#[test]
fn a_change_names_its_path_values_and_line() {
    let part = |x| board("", &format!("\n<Component refDes='R1'>\n<Location x='{x}'/></Component>"));
    let found = compare(&parsed(part(1.5)), &parsed(part(1.500001)));
    assert_eq!((found.len(), found[0].position), (1, Position::Line(5)));
    assert_eq!(found[0].message, format!(r#"{STEP}/Component[R1]/Location: x changed from "1.5" to "1.500001""#));
}

#[test]
fn names_are_not_numbers() {
    assert_eq!(changes("<Pin number='01'/>", "<Pin number='1'/>"), [r#"/Pin[01]: number changed from "01" to "1""#]);
}

#[test]
fn unknown_items_text_and_repeats_count() {
    assert_eq!(changes("<Odd a='x'>1</Odd>", "<Odd b='y'>2</Odd>").len(), 3);
    assert_eq!(changes("<Hole name='H'/><Hole name='H'/>", "<Hole name='H'/>"), [": Hole[H] was removed"]);
    assert_eq!(changes("", "<Hole name='H'/>"), [": Hole[H] was added"]);
}

#[test]
fn a_feature_keeps_its_net_and_modal_children() {
    let set = |net, colour| on_top(&format!("<Set net='{net}'><ColorRef id='{colour}'/><Hole/><Pad/></Set>"));
    assert_eq!(changes(&set("A", "c"), &set("B", "c")), [r#"/LayerFeature[Top]/Set[A]: net changed from "A" to "B""#]);
    assert_eq!(changes(&set("A", "c"), &set("A", "d")).len(), 1);
}

#[test]
fn order_counts_along_paths_among_layers_and_across_polarity() {
    let path = |a, b| format!("<Polygon><PolyBegin x='{a}' y='0'/><PolyStepSegment x='{b}' y='0'/></Polygon>");
    assert_eq!(changes(&path(1, 2), &path(2, 1)), ["/Polygon: point 1 of the path changed from (1, 0) to (2, 0)"]);
    let layers = |a, b| format!("<Layer name='{a}'/><Layer name='{b}'/>");
    assert_eq!(changes(&layers(1, 2), &layers(2, 1)), [": the order of the layers changed"]);
    let (draw, erase) = ("<Set><Pad/></Set>", "<Set polarity='NEGATIVE'><Hole/></Set>");
    let swapped = changes(&on_top(&format!("{draw}{erase}")), &on_top(&format!("{erase}{draw}")));
    assert_eq!(swapped, ["/LayerFeature[Top]/Set: follows 2 changes of polarity, not 0"]);
}

#[test]
fn the_order_of_shapes_and_an_empty_layer_count() {
    let (disc, void) = ("<Circle diameter='2'/>", "<Circle diameter='1'><FillDesc fillProperty='VOID'/></Circle>");
    let [old, new] =
        [[disc, void], [void, disc]].map(|shapes| format!("<UserSpecial>{}</UserSpecial>", shapes.concat()));
    assert_eq!(changes(&old, &new), ["/UserSpecial: the order of the shapes changed"]);
    assert_eq!(changes(&on_top(""), "").len(), 1);
}
