//! `lepconv diff` across the two formats.

use crate::support::{Scratch, fixture};

/// What `diff` prints for the demo board and its IGES, once the start of R5's 420 is `edited`.
fn after_editing(edited: &str) -> String {
    let (scratch, demo) = (Scratch::new(), fixture("demo.xml"));
    scratch.run(&["convert", &demo, "-o", "demo.igs"]).ok();
    let (iges, original) = (scratch.text("demo.igs"), ",39.,11.3,0.,1.,1.,1.,2,2HR5,");
    assert_eq!((iges.matches(original).count(), edited.len()), (1, original.len()));
    scratch.write("edited.igs", iges.replace(original, edited));
    scratch.run(&["diff", &demo, "edited.igs", "--tolerance", "0.01"]).exits(1).stdout
}

#[test]
fn a_part_moved_in_the_iges_is_the_one_difference() {
    let told = after_editing(",41.,11.3,0.,1.,1.,1.,2,2HR5,");
    assert_eq!(told, "part R5 moved: (39, 11.3) -> (41, 11.3)\n1 difference (tolerance 0.01 mm)\n");
}

#[test]
fn a_part_renamed_in_the_iges_is_the_one_difference() {
    let told = after_editing(",39.,11.3,0.,1.,1.,1.,2,2HR9,");
    assert_eq!(told, "part R9 renamed: R5 -> R9 at (39, 11.3)\n1 difference (tolerance 0.01 mm)\n");
}

#[test]
fn a_board_equals_its_iges_and_its_rewrite() {
    let (scratch, demo) = (Scratch::new(), fixture("demo.xml"));
    scratch.run(&["convert", &demo, "-o", "demo.igs"]).ok();
    scratch.run(&["convert", "demo.igs", "-o", "rewritten.xml", "--revision", "C"]).ok();
    for other in ["demo.igs", "rewritten.xml"] {
        assert_eq!(scratch.run(&["diff", &demo, other, "--json"]).ok().json()["differences"], serde_json::json!([]));
    }
}

#[test]
fn a_material_that_an_old_file_names_in_an_attribute_survives_a_rewrite() {
    let board = |material: &str| {
        format!(
            r#"<IPC-2581><Ecad name="e"><CadHeader units="MILLIMETER"/><CadData>
            <Layer name="TOP" layerFunction="CONDUCTOR" side="TOP"/><Stackup><StackupGroup name="g">
            <StackupLayer layerOrGroupRef="TOP" materialType="{material}" thickness="0.035"/>
            </StackupGroup></Stackup><Step name="s"/></CadData></Ecad></IPC-2581>"#
        )
    };
    let scratch = Scratch::new();
    scratch.write("copper.xml", board("COPPER")).write("gold.xml", board("GOLD"));
    scratch.run(&["convert", "copper.xml", "-o", "rewritten.xml", "--revision", "C"]).ok();
    scratch.run(&["diff", "copper.xml", "rewritten.xml"]).ok();
    let told = scratch.run(&["diff", "rewritten.xml", "gold.xml"]).exits(1).stdout;
    assert!(told.starts_with("stack-up TOP General MATERIAL changed: COPPER -> GOLD\n1 difference"), "{told}");
}
