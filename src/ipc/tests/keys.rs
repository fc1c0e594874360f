//! The keys of IPC's schemas: what is defined twice comes out once, or under two names.

use super::conform::gives;
use super::*;
use crate::ipc::Revision::{B, C};

const PIN: &str = "<PinRef componentRef='R1' pin='1'/>";

/// A file with these sections before its `Ecad`, and steps named A, B and so on.
fn with_steps(before: &str, steps: &[&str]) -> String {
    let steps: String =
        steps.iter().zip('A'..).map(|(body, name)| format!("<Step name='{name}'>{body}</Step>")).collect();
    file(&format!("{before}<Ecad><CadData><Layer name='Top'/>{steps}</CadData></Ecad>"))
}

fn bom(name: &str, step: &str, items: &str) -> String {
    format!("<Bom name='{name}'><BomHeader><StepRef name='{step}'/></BomHeader>{items}</Bom>")
}

fn item(number: &str, description: &str, designator: &str) -> String {
    format!(
        "<BomItem OEMDesignNumberRef='{number}' quantity='1' description='{description}'><RefDes name='{designator}'/></BomItem>"
    )
}

#[test]
fn a_name_that_two_steps_have_changes_throughout_the_second() {
    let step = format!(
        "<PadStackDef name='V'/><Package name='P'/><Component refDes='R1' packageRef='P'/><LogicalNet name='GND'>{PIN}</LogicalNet>{}",
        on_top(&format!(
            "<Set net='GND'><Pad padstackDefRef='V'><Circle diameter='1'/>{PIN}</Pad></Set><Set net='GND_2'/>"
        ))
    );
    let boms = bom("first", "A", &item("x", "", "R1")) + &bom("second", "B", &item("y", "", "R1"));
    let xml = with_steps(&boms, &[&step, &step]);
    let (text, _) = gives(&xml, C, &["<RefDes name='R1'/>", "<RefDes name='R1_2'/>"]);
    let (first, second) = text.split_once("<Step name='B'").unwrap();
    for (kept, changed) in [
        ("<PadStackDef name='V'", "<PadStackDef name='V_2'"),
        ("<Package name='P'", "<Package name='P_2'"),
        ("refDes='R1' packageRef='P'", "refDes='R1_2' packageRef='P_2'"),
        ("name='GND'><PinRef componentRef='R1'", "name='GND_3'><PinRef componentRef='R1_2'"),
        ("<Set net='GND'><Pad padstackDefRef='V'", "<Set net='GND_3'><Pad padstackDefRef='V_2'"),
    ] {
        assert!(first.contains(kept) && second.contains(changed), "{changed}: {text}");
    }
    let (text, _) = gives(&xml, B, &["refDes='R1_2' packageRef='P_2'", "<RefDes name='R1_2'/>"]);
    assert!(!text.contains("GND_3"), "revision B has no key on nets");
}

#[test]
fn references_keep_the_entry_that_is_drawn() {
    let entry = |size| format!("<EntryStandard id='e'><Circle diameter='{size}'/></EntryStandard>");
    let content = format!("<DictionaryStandard units='INCH'>{}{}</DictionaryStandard>", entry(1), entry(2));
    let fragments = ["id='e_2'><Circle diameter='1'/>", "id='e'><Circle diameter='2'/>"];
    let (_, warnings) = gives(&board(&content, ""), C, &fragments);
    assert_eq!(subjects(&warnings, WarningKind::Renamed), [r#"a second EntryStandard "e" to "e_2""#]);
}

#[test]
fn a_net_or_layer_stated_twice_stays_one() {
    let net = |pin| format!("<LogicalNet name='N'><PinRef pin='{pin}'/></LogicalNet>");
    let xml = with_steps("", &[&(net(1) + &net(2))]).replace("<Layer name='Top'/>", &"<Layer name='Top'/>".repeat(2));
    let (text, _) = gives(&xml, C, &["<LogicalNet name='N'><PinRef pin='1'/><PinRef pin='2'/></LogicalNet>"]);
    assert_eq!((text.matches("<LogicalNet").count(), text.matches("<Layer ").count()), (1, 1));
}

#[test]
fn a_group_gives_way_to_a_layer_and_to_an_earlier_stackup() {
    let groups = "<StackupGroup name='Top'><StackupLayer layerOrGroupRef='Top'/></StackupGroup>
        <StackupGroup name='G'/><StackupGroup name='All'><StackupLayer layerOrGroupRef='G'/></StackupGroup>";
    let xml = with_steps("", &[""])
        .replace("<Step", &format!("{}<Step", format!("<Stackup name='S'>{groups}</Stackup>").repeat(2)));
    let (text, _) =
        gives(&xml, C, &["name='Top_2'", "name='Top_3'", "name='G_2'", "layerOrGroupRef='G_2'", "name='S_2'"]);
    assert_eq!(text.matches("layerOrGroupRef='Top'").count(), 2);
}

#[test]
fn alike_bom_items_are_joined_and_unlike_ones_keep_their_sources() {
    let items = item("n", "10k", "R1") + &item("n", "10k", "R2") + &item("n", "1k", "R3");
    let avl = "</Ecad><Avl name='v'><AvlItem OEMDesignNumber='n'/></Avl>";
    let fragments = [
        "OEMDesignNumberRef='n' quantity='2' description='10k' category='ELECTRICAL'><RefDes name='R1'/><RefDes name='R2'/>",
        "OEMDesignNumberRef='n_2' quantity='1' description='1k'",
        "<AvlItem OEMDesignNumber='n'/><AvlItem OEMDesignNumber='n_2'/>",
    ];
    gives(&with_steps(&bom("b", "A", &items), &[""]).replace("</Ecad>", avl), C, &fragments);
}

#[test]
fn variants_and_physical_nets_keep_their_names_with_a_warning() {
    let boms = bom("full", "A", &item("n", "", "R1")) + &bom("lite", "A", &item("n", "", "R1"));
    let nets = format!(
        "<LogicalNet name='N'>{PIN}</LogicalNet><PhyNetGroup><PhyNet name='N'><PhyNetPoint/></PhyNet></PhyNetGroup>"
    );
    let (_, warnings) = gives(&with_steps(&boms, &[&nets]), C, &["<PhyNet name='N'"]);
    assert_eq!(subjects(&warnings, WarningKind::Renamed), [""; 0]);
    assert_eq!(subjects(&warnings, WarningKind::DuplicateName).len(), 3);
}
