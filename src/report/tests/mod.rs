mod csv;

use serde_json::json;

use super::ReportFormat::{Csv, IpcD356, Json};
use super::ReportKind::{Bom, Drill, Netlist, Placement as Placements};
use super::*;
use crate::geometry::{Placement, Point, Unit};
use crate::lep::{Alternate, BomLine, FlashForm, PartNumber, Side};
use crate::testing::sketch::*;

const LAND: FlashForm = FlashForm::Rectangle { width: 1.2, height: 0.8 };

fn report(sketch: &Sketch, bom: &[BomLine], kind: ReportKind, format: ReportFormat) -> Result<(String, Warnings)> {
    let (mut bytes, mut warnings) = (Vec::new(), Warnings::default());
    write(
        &sketch.design,
        &Catalog { bom: bom.to_vec(), ..Catalog::default() },
        kind,
        format,
        &mut bytes,
        &mut warnings,
    )?;
    Ok((String::from_utf8(bytes).unwrap(), warnings))
}

/// The rows after the heading.
fn rows(sketch: &Sketch, bom: &[BomLine], kind: ReportKind) -> Vec<String> {
    let (text, _) = report(sketch, bom, kind, Csv).unwrap();
    text.strip_prefix('\u{feff}').unwrap().split_terminator("\r\n").skip(1).map(str::to_owned).collect()
}

fn json(sketch: &Sketch, bom: &[BomLine], kind: ReportKind) -> serde_json::Value {
    serde_json::from_str(&report(sketch, bom, kind, Json).unwrap().0).unwrap()
}

/// The lines between the fixed heading and the end record.
fn d356(sketch: &Sketch) -> Vec<String> {
    let (text, _) = report(sketch, &[], Netlist, IpcD356).unwrap();
    let records = text.split_once("P  IMAGE PRIMARY\n").unwrap().1.strip_suffix("999\n").unwrap();
    records.lines().map(str::to_owned).collect()
}

fn line(number: &str, quantity: &str, designators: &[(&str, bool)]) -> BomLine {
    let designators = designators.iter().map(|&(name, placed)| (name.to_owned(), placed)).collect();
    BomLine { oem_number: number.into(), quantity: quantity.into(), designators, ..BomLine::default() }
}

fn turned(x: f64, y: f64, degrees: f64, mirror: bool) -> Placement {
    Placement::new(Point::new(x, y), degrees, mirror)
}

fn board() -> Sketch {
    let mut sketch = Sketch::new();
    let pads = [(4.0, "+3V3"), (6.0, "")].map(|(y, net)| sketch.pad(turned(5.0, y, 90.0, false), LAND, &[TOP], net));
    sketch.part("R10", "0402", turned(5.0, 5.0, 90.0, false), &pads);
    let pad = sketch.pad(turned(-2.5, 3.0, 30.0, true), LAND, &[BOTTOM], "+3V3");
    sketch.part("R2", "0402", turned(-2.5, 3.0, 30.0, true), &[pad]).populated = false;
    let pad = sketch.pad(at(10.0, 1.0), FlashForm::Circle { diameter: 1.7 }, &[TOP, BOTTOM], "GND");
    sketch.drill(pad, 1.0, true, (1, 4));
    sketch.part("J1", "Pin, tall", at(10.0, 1.0), &[pad]);
    sketch.via(7.0, 7.0, (1, 4), "GND");
    sketch.via(8.0, 7.0, (3, 4), "stitch");
    sketch.hole(1.0, 9.0, 3.2);
    sketch
}

#[test]
fn placement_is_in_millimetres_and_natural_order() {
    let mut sketch = board();
    sketch.design.unit = Unit::Inch;
    sketch.step().components.last_mut().unwrap().side = Side::Bottom;
    assert_eq!(
        rows(&sketch, &[], Placements),
        [
            "main,main,1,J1,254,25.4,0,no,bottom,\"Pin, tall\",,no,Bottom",
            "main,main,1,R2,-63.5,76.2,30,yes,bottom,'0402,,yes,Bottom",
            "main,main,1,R10,127,127,90,no,top,'0402,,no,Top",
        ]
    );
    assert_eq!(
        json(&sketch, &[], Placements)["parts"][1],
        json!({"step": "main", "board": "main", "copy": 1, "designator": "R2", "x_mm": -63.5, "y_mm": 76.2,
            "rotation": 30.0, "mirrored": true, "side": "bottom", "package": "0402", "part_number": "",
            "do_not_place": true, "layer": "Bottom"})
    );
}

#[test]
fn the_netlist_keeps_nets_without_pins() {
    let wanted =
        ["main,'+3V3,R2,1,,-2.5,3,bottom", "main,'+3V3,R10,1,,5,4,top", "main,GND,J1,1,,10,1,top", "main,stitch,,,,,,"];
    assert_eq!(rows(&board(), &[], Netlist), wanted);
    let pin = json!({"designator": "J1", "pin": "1", "pin_name": "", "x_mm": 10.0, "y_mm": 1.0, "side": "top"});
    let netlist = json(&board(), &[], Netlist);
    assert_eq!(netlist["report"], "netlist");
    assert_eq!(netlist["nets"][1], json!({"board": "main", "net": "GND", "pins": [pin]}));
}

#[test]
fn drills_are_grouped_by_tool_and_slots_are_measured() {
    let mut sketch = board();
    sketch.via(6.0, 7.0, (1, 4), "GND");
    sketch.slot(oval(3.0, 0.8, turned(12.0, 4.0, 210.0, false)));
    assert_eq!(
        rows(&sketch, &[], Drill),
        [
            "main,main,1,1,hole,6,7,0.3,,,yes,1,4,via,GND,,,",
            "main,main,1,1,hole,7,7,0.3,,,yes,1,4,via,GND,,,",
            "main,main,1,2,hole,8,7,0.3,,,yes,3,4,via,stitch,bottom,,",
            "main,main,1,3,hole,10,1,1,,,yes,1,4,pin,GND,,,",
            "main,main,1,4,hole,1,9,3.2,,,no,1,4,,,,,",
            "main,main,1,5,slot,12,4,0.8,3,30,no,1,4,,,,,",
        ]
    );
    let drill = json(&sketch, &[], Drill);
    let tool = json!({"tool": 1, "kind": "hole", "diameter_mm": 0.3, "plated": true, "from_layer": 1, "to_layer": 4, "count": 2});
    assert_eq!(drill["tools"][0], tool);
    assert_eq!(
        drill["holes"][5],
        json!({"step": "main", "board": "main", "copy": 1, "tool": 5, "kind": "slot", "x_mm": 12.0, "y_mm": 4.0,
            "diameter_mm": 0.8, "length_mm": 3.0, "rotation": 30.0, "plated": false, "from_layer": 1, "to_layer": 4,
            "usage": "", "net": "", "from_side": "", "depth_mm": null, "floor_mm": null})
    );
}

#[test]
fn the_bom_merges_lines_and_sets_apart_what_is_not_placed() {
    let source = |maker: &str, number: &str, chosen| Alternate {
        maker: maker.into(),
        part_number: number.into(),
        chosen,
        qualified: true,
    };
    let resistor = |quantity, designators| BomLine {
        description: "=10 kΩ".into(),
        characteristics: vec![("Value".into(), "1E4".into())],
        alternates: vec![source("Second", "B-2", false), source("First", "A-1", true)],
        ..line("RES", quantity, designators)
    };
    let bom = [
        resistor("2", &[("R10", true), ("R2", false)]),
        line("GLUE", "0.5", &[]),
        resistor("2", &[("R9", true), ("R10", true)]),
        line("WIRE", "AR", &[]),
    ];
    assert_eq!(
        rows(&board(), &bom, Bom),
        [
            ",1,no,J1,,\"Pin, tall\",,,,,,,,,1",
            "RES,2,no,\"R9, R10\",'1E4,'0402,'=10 kΩ,First,A-1,Second B-2,,,Value: 1E4,2 | 2,1",
            "GLUE,0.5,no,,,,,,,,,,,'0.5,0",
            "WIRE,,no,,,,,,,,,,,AR,0",
            "RES,1,yes,R2,'1E4,'0402,'=10 kΩ,First,A-1,Second B-2,,,Value: 1E4,,1",
        ]
    );
    assert_eq!(
        json(&board(), &bom, Bom)["lines"][1],
        json!({"part_number": "RES", "internal_number": "", "description": "=10 kΩ", "category": "",
            "characteristics": [{"name": "Value", "value": "1E4"}], "value": "1E4",
            "sources": [{"maker": "First", "part_number": "A-1", "chosen": true, "qualified": true},
                {"maker": "Second", "part_number": "B-2", "chosen": false, "qualified": true}],
            "do_not_place": false, "quantity": 2.0, "stated_quantities": ["2", "2"], "placements": 1,
            "designators": ["R9", "R10"], "packages": ["0402"]})
    );
}

#[test]
fn a_bom_needs_no_board_and_a_board_no_bom() {
    let bom = [line("CAP", "3", &[("C10", true), ("C9", true), ("C1", false)])];
    assert_eq!(rows(&Sketch::new(), &bom, Bom), ["CAP,2,no,\"C9, C10\",,,,,,,,,,3,0", "CAP,1,yes,C1,,,,,,,,,,,0"]);
    let mut sketch = Sketch::new();
    let part = PartNumber {
        internal: sketch.name("P7"),
        vendor: sketch.name("V7"),
        generic: sketch.name("G7"),
        ..PartNumber::default()
    };
    ["U2", "U1"].into_iter().for_each(|name| sketch.part(name, "SO8", at(0.0, 0.0), &[]).part = part);
    assert_eq!(rows(&sketch, &[], Bom), ["P7,2,no,\"U1, U2\",,SO8,,,V7,,,,Generic part number: G7,,2"]);
}

#[test]
fn parts_that_shared_a_designator_are_each_counted_once() {
    let mut sketch = Sketch::new();
    for (name, number) in [("R1", "A"), ("R1_2", "B"), ("R1_3", "A")] {
        let internal = sketch.name(number);
        sketch.part(name, "chip", at(0.0, 0.0), &[]).part.internal = internal;
    }
    let bom = [line("B", "", &[("R1", true)]), line("A", "", &[("R1", true), ("R1", true)])];
    assert_eq!(rows(&sketch, &bom, Bom), ["A,2,no,\"R1, R1_3\",,chip,,,,,,,,,2", "B,1,no,R1_2,,chip,,,,,,,,,1"]);
}

#[test]
fn ipc_d_356_keeps_its_columns() {
    //   1        10        20        30        40        50        60        70        80
    let wanted = [
        "327+3V3             R2    -1          A04X-002500Y+003000X1200Y0800R330",
        "327+3V3             R10   -1          A01X+005000Y+004000X1200Y0800R090",
        "317GND              J1    -1    D1000PA00X+010000Y+001000X1700Y0000R000",
        "317GND              VIA   -    MD0300PA00X+007000Y+007000X0600Y0000R000",
        "307stitch           VIA   -    MD0300PA04X+008000Y+007000X0600Y0000R000   L03L04",
        "327N/C              R10   -2          A01X+005000Y+006000X1200Y0800R090",
        "367N/C                    -     D3200UA00X+001000Y+009000",
    ];
    assert_eq!(d356(&board()), wanted);
}

#[test]
fn ipc_d_356_never_gives_two_nets_one_name() {
    let mut sketch = Sketch::new();
    let long = "x".repeat(58);
    let names = ["A B", "A_B", "AΩB", "N/C", "NNAME1", "fifteen_letters", &format!("a{long}"), &format!("b{long}")];
    names.iter().zip(0..).for_each(|(name, x)| sketch.via(x.into(), 0.0, (1, 4), name));
    let lines = d356(&sketch);
    let aliases = [
        format!("P  NNAME1     {long}"),
        format!("P  NNAME2     5~{}", &long[2..]),
        "P  NNAME3     fifteen_letters".into(),
    ];
    assert_eq!(lines[..3], aliases);
    let labels: Vec<_> = lines[3..].iter().map(|line| line[3..17].trim_end()).collect();
    assert_eq!(labels, ["1~A_B", "A_B", "2~A_B", "3~N/C", "4~NNAME1", "NNAME1", "NNAME2", "NNAME3"]);
    assert_eq!(report(&sketch, &[], Netlist, IpcD356).unwrap().1.as_slice()[0].count, 6);
}

#[test]
fn ipc_d_356_fits_what_is_too_large_or_refuses_it() {
    let mut sketch = Sketch::new();
    let pad = sketch.pad(at(1500.2, 20.0), FlashForm::Circle { diameter: 12.0 }, &[TOP], "N");
    sketch.part("CMP:C100", "can", at(0.0, 0.0), &[pad]);
    assert_eq!(d356(&sketch), ["327N                P:C100-1          A01X+000200Y+000000X9999Y0000R000"]);
    let (text, warnings) = report(&sketch, &[], Netlist, IpcD356).unwrap();
    assert!(text.contains("C  The origin is at X 1500 mm, Y 20 mm\n"));
    assert_eq!(
        warnings.as_slice().iter().map(|w| (w.kind.id(), w.count)).collect::<Vec<_>>(),
        [("approximated", 2), ("renamed", 1)]
    );

    let refusal = |sketch: &Sketch, kind| report(sketch, &[], kind, IpcD356).unwrap_err().kind();
    assert_eq!(refusal(&sketch, Drill), ErrorKind::Options);
    assert_eq!(refusal(&Sketch::new(), Netlist), ErrorKind::Content);
    sketch.hole(-900.0, 0.0, 1.0);
    assert_eq!(refusal(&sketch, Netlist), ErrorKind::Limit);
    sketch.begin("other");
    sketch.hole(0.0, 0.0, 1.0);
    assert_eq!(refusal(&sketch, Netlist), ErrorKind::Options);
}

#[test]
fn a_panel_repeats_its_boards_and_turns_mirrored_ones_over() {
    let mut sketch = Sketch::new();
    let pad = sketch.pad(at(1.0, 2.0), LAND, &[TOP], "N");
    sketch.part("R1", "chip", turned(1.0, 2.0, 90.0, false), &[pad]);
    sketch.via(3.0, 2.0, (1, 2), "N");
    sketch.panel(&[turned(50.0, 10.0, 0.0, true), at(10.0, 10.0)]);
    assert_eq!(
        rows(&sketch, &[], Placements),
        ["panel1,main,1,R1,11,12,90,no,top,chip,,no,Top", "panel1,main,2,R1,49,12,90,yes,bottom,chip,,no,Top"]
    );
    assert_eq!(
        rows(&sketch, &[], Drill),
        [
            "panel1,main,1,1,hole,13,12,0.3,,,yes,1,2,via,N,top,,",
            "panel1,main,2,2,hole,47,12,0.3,,,yes,3,4,via,N,bottom,,"
        ]
    );
    assert_eq!(rows(&sketch, &[], Bom), [",1,no,R1,,chip,,,,,,,,,2"]);
    assert_eq!(rows(&sketch, &[], Netlist), ["main,N,R1,1,,1,2,top"]);
    let nets_and_access: Vec<_> =
        d356(&sketch).iter().map(|line| format!("{} {}", line[3..17].trim_end(), &line[38..41])).collect();
    assert_eq!(nets_and_access, ["main#1/N A01", "main#1/N A01", "main#2/N A04", "main#2/N A04"]);
}

#[test]
fn the_order_of_a_design_s_tables_does_not_show() {
    let mut shuffled = board();
    let step = shuffled.step();
    step.components.reverse();
    step.sites.swap(4, 6);
    for (kind, format) in [(Bom, Csv), (Placements, Json), (Netlist, Json), (Drill, Csv), (Netlist, IpcD356)] {
        assert_eq!(report(&shuffled, &[], kind, format).unwrap().0, report(&board(), &[], kind, format).unwrap().0);
    }
}

#[test]
fn a_package_that_is_drawn_for_the_bottom_keeps_its_angle_with_a_warning() {
    let mut sketch = Sketch::new();
    sketch.part("Q1", "chip", turned(1.0, 2.0, 30.0, false), &[]).side = Side::Bottom;
    let (text, warnings) = report(&sketch, &[], Placements, ReportFormat::Assembler).unwrap();
    assert!(text.ends_with(",1,2,bottom,30\r\n"), "{text}");
    assert!(warnings.as_slice()[0].subjects[0].starts_with("how the package of Q1 was turned over"));
}
