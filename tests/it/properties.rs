//! Generated boards: odd angles, mirrors, units, polarity and awkward text.

use std::collections::BTreeMap;
use std::fmt::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::fidelity::{assert_round_trip, assert_same_board};
use crate::reader::{Point, Transform, assert_near};
use crate::trips::{bare, to_lep, to_xml};

/// Units, with their length in millimetres.
const UNITS: [(&str, f64); 3] = [("MILLIMETER", 1.0), ("INCH", 25.4), ("MICRON", 0.001)];
const NETS: usize = 3;

/// Every length is in millimetres until it is written.
#[derive(Clone, Debug)]
struct Layout {
    unit: (&'static str, f64),
    dictionary_unit: (&'static str, f64),
    /// What the names of nets and parts end in.
    suffix: String,
    negative_plane: bool,
    parts: Vec<Part>,
    marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
struct Part {
    nudge: Point,
    degrees: f64,
    bottom: bool,
    drilled: bool,
    pins: Vec<Pin>,
}

#[derive(Clone, Debug)]
struct Pin {
    y: f64,
    land: usize,
    net: Option<usize>,
}

/// A feature on the plane.
#[derive(Clone, Debug)]
struct Mark {
    shape: usize,
    at: Point,
    offset: Point,
    degrees: f64,
    mirror: bool,
    scale: f64,
    negative: bool,
}

fn length(limit: i32) -> impl Strategy<Value = f64> + Clone {
    (-1000 * limit..=1000 * limit).prop_map(|micrometres| f64::from(micrometres) / 1000.0)
}

fn degrees() -> impl Strategy<Value = f64> {
    prop_oneof![(0..=4).prop_map(|n| 90.0 * f64::from(n)), (0..36_000).prop_map(|n| f64::from(n) / 100.0)]
}

fn part() -> impl Strategy<Value = Part> {
    let pin = (length(3), 0..4_usize, proptest::option::of(0..NETS)).prop_map(|(y, land, net)| Pin { y, land, net });
    ((length(1), length(1)), degrees(), any::<[bool; 2]>(), vec(pin, 1..5))
        .prop_map(|(nudge, degrees, [bottom, drilled], pins)| Part { nudge, degrees, bottom, drilled, pins })
}

fn mark() -> impl Strategy<Value = Mark> {
    let (at, offset, scale) = ((length(5), length(5)), (length(1), length(1)), select(&[1.0, 1.0, 0.5, 2.3][..]));
    (0..12_usize, at, offset, degrees(), scale, any::<[bool; 2]>()).prop_map(
        |(shape, at, offset, degrees, scale, [mirror, negative])| Mark {
            shape,
            at,
            offset,
            degrees,
            mirror,
            scale,
            negative,
        },
    )
}

fn layout() -> impl Strategy<Value = Layout> {
    let words =
        select(&["&", "<", ">", "\"", "'", ",", ";", "  x", "2H", "\\", "\\X2\\", "&gt;", "Ω", "😀", "1e3", "-"][..]);
    let suffix = vec(words, 0..12).prop_map(|words| words.concat());
    (select(&UNITS[..]), select(&UNITS[..]), suffix, any::<bool>(), vec(part(), 1..5), vec(mark(), 0..6)).prop_map(
        |(unit, dictionary_unit, suffix, negative_plane, parts, marks)| Layout {
            unit,
            dictionary_unit,
            suffix,
            negative_plane,
            parts,
            marks,
        },
    )
}

/// The nth shape, one millimetre being `mm` long. The first four cover their origin, and serve as lands.
fn shape(n: usize, mm: f64) -> String {
    let (half, two, thin) = (mm / 2.0, mm * 2.0, mm / 5.0);
    let pen = format!(r#"<LineDesc lineEnd="ROUND" lineWidth="{thin}"/>"#);
    match n {
        0 => format!(r#"<Circle diameter="{mm}"/>"#),
        1 => format!(r#"<Oval width="{half}" height="{mm}"/>"#),
        2 => format!(r#"<RectRound width="{mm}" height="{half}" radius="{thin}" upperLeft="true"/>"#),
        3 => format!(
            r#"<RectCorner lowerLeftX="-{thin}" lowerLeftY="-{thin}" upperRightX="{half}" upperRightY="{mm}"/>"#
        ),
        4 => format!(
            r#"<Thermal shape="ROUND" outerDiameter="{two}" innerDiameter="{mm}" spokeCount="3" spokeWidth="{thin}" spokeStartAngle="10"/>"#
        ),
        5 => format!(r#"<Donut shape="HEXAGON" outerDiameter="{two}" innerDiameter="{mm}"/>"#),
        6 => format!(r#"<Ellipse width="{two}" height="{mm}"/>"#),
        7 => format!(r#"<Triangle base="{two}" height="{mm}">{pen}<FillDesc fillProperty="HOLLOW"/></Triangle>"#),
        8 => format!(r#"<Line startX="0" startY="0" endX="{two}" endY="{mm}">{pen}</Line>"#),
        9 => format!(
            r#"<Arc startX="{two}" startY="0" endX="0" endY="{two}" centerX="0" centerY="0" clockwise="true">{pen}</Arc>"#
        ),
        10 => format!("<UserSpecial>{}{}</UserSpecial>", shape(3, mm), shape(9, mm)),
        _ => r#"<StandardPrimitiveRef id="LAND3"/>"#.to_owned(),
    }
}

impl Part {
    /// Parts stand in a row, far enough apart not to touch.
    fn placement(&self, index: usize) -> Transform {
        Transform::place((self.nudge.0 + 20.0 * index as f64, self.nudge.1), self.degrees, self.bottom)
    }

    fn layer(&self) -> &'static str {
        if self.bottom { "BOTTOM" } else { "TOP" }
    }

    /// Each pin with its number and its place in the package.
    fn pins(&self) -> impl Iterator<Item = (usize, Point, &Pin)> {
        self.pins.iter().enumerate().map(|(n, pin)| (n + 1, (2.5 * n as f64 - 3.0, pin.y), pin))
    }
}

impl Layout {
    fn name(&self, kind: char, index: usize) -> String {
        format!("{kind}{index}{}", self.suffix)
    }

    fn escaped(&self, kind: char, index: usize) -> String {
        self.name(kind, index).replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
    }

    fn xy(&self, (x, y): Point) -> String {
        format!(r#"x="{:.8}" y="{:.8}""#, x / self.unit.1, y / self.unit.1)
    }

    fn layer_feature(&self, layer: &str, net: Option<usize>, content: &str) -> String {
        let net = net.map_or(String::new(), |net| format!(r#" net="{}""#, self.escaped('N', net)));
        format!("<LayerFeature layerRef=\"{layer}\"><Set{net}>{content}</Set></LayerFeature>\n")
    }

    /// A part's package, component, pads and holes.
    fn part_xml(&self, index: usize, part: &Part) -> String {
        let (name, placement) = (self.escaped('U', index), part.placement(index));
        let xform = format!(r#"<Xform rotation="{}" mirror="{}"/>"#, part.degrees, part.bottom);
        let (mut pins, mut features) = (String::new(), String::new());
        for (number, at, pin) in part.pins() {
            let (land, placed) =
                (format!(r#"<StandardPrimitiveRef id="LAND{}"/>"#, pin.land), self.xy(placement.apply(at)));
            write!(pins, r#"<Pin number="{number}" type="SURFACE"><Location {}/>{land}</Pin>"#, self.xy(at)).unwrap();
            let pad = format!(
                r#"<Pad>{xform}<Location {placed}/>{land}<PinRef componentRef="{name}" pin="{number}"/></Pad>"#
            );
            features += &self.layer_feature(part.layer(), pin.net, &pad);
            if part.drilled {
                let diameter = 0.254 / self.unit.1;
                let hole = format!(r#"<Hole name="H" diameter="{diameter}" platingStatus="PLATED" {placed}/>"#);
                features += &self.layer_feature("DRILL", pin.net, &hole);
            }
        }
        let (layer, at) = (part.layer(), self.xy(placement.apply((0.0, 0.0))));
        format!(
            r#"<Package name="P{index}" type="OTHER">{pins}</Package>
            <Component refDes="{name}" packageRef="P{index}" part="{name}" layerRef="{layer}" mountType="SMT">
            {xform}<Location {at}/></Component>{features}"#
        )
    }

    fn mark_xml(&self, mark: &Mark) -> String {
        let Mark { degrees, mirror, scale, .. } = mark;
        let (x, y) = (mark.offset.0 / self.unit.1, mark.offset.1 / self.unit.1);
        let polarity = if mark.negative { "NEGATIVE" } else { "POSITIVE" };
        let (at, shape) = (self.xy(mark.at), shape(mark.shape, 1.0 / self.unit.1));
        format!(
            r#"<LayerFeature layerRef="PLANE"><Set polarity="{polarity}"><Features>
            <Xform xOffset="{x:.8}" yOffset="{y:.8}" rotation="{degrees}" mirror="{mirror}" scale="{scale}"/>
            <Location {at}/>{shape}</Features></Set></LayerFeature>"#
        )
    }

    fn xml(&self) -> String {
        let land =
            |n| format!(r#"<EntryStandard id="LAND{n}">{}</EntryStandard>"#, shape(n, 1.0 / self.dictionary_unit.1));
        let lands: String = (0..4).map(land).collect();
        let [a, b, c, d] = [(-9.0, -9.0), (70.0, -9.0), (70.0, 9.0), (-9.0, 9.0)].map(|corner| self.xy(corner));
        let parts: String = self.parts.iter().enumerate().map(|(index, part)| self.part_xml(index, part)).collect();
        let marks: String = self.marks.iter().map(|mark| self.mark_xml(mark)).collect();
        let polarity = if self.negative_plane { "NEGATIVE" } else { "POSITIVE" };
        let (unit, dictionary_unit) = (self.unit.0, self.dictionary_unit.0);
        format!(
            r#"<IPC-2581 revision="C" xmlns="http://webstds.ipc.org/2581">
            <Content><DictionaryStandard units="{dictionary_unit}">{lands}</DictionaryStandard></Content>
            <Ecad name="design"><CadHeader units="{unit}"/><CadData>
            <Layer name="TOP" layerFunction="SIGNAL" side="TOP" polarity="POSITIVE"/>
            <Layer name="PLANE" layerFunction="PLANE" side="INTERNAL" polarity="{polarity}"/>
            <Layer name="BOTTOM" layerFunction="SIGNAL" side="BOTTOM" polarity="POSITIVE"/>
            <Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"/>
            <Step name="board"><Datum x="0" y="0"/><Profile><Polygon><PolyBegin {a}/>
            <PolyStepSegment {b}/><PolyStepSegment {c}/><PolyStepSegment {d}/><PolyStepSegment {a}/></Polygon></Profile>
            {parts}{marks}</Step></CadData></Ecad></IPC-2581>"#
        )
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(2581),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::with_cases(32)
    })]

    #[test]
    fn the_round_trip_holds(layout in layout()) {
        assert_round_trip(&layout.xml());
    }

    #[test]
    fn pins_are_on_their_pads_and_nets(layout in layout()) {
        let board = to_lep(&layout.xml());
        let mut nets = BTreeMap::<String, Vec<String>>::new();
        for (index, part) in layout.parts.iter().enumerate() {
            let (name, copper) = (layout.name('U', index), board.layer(part.layer()));
            for (number, at, pin) in part.pins() {
                let found = board.pin(&name, &number.to_string());
                assert_near(found.at, part.placement(index).apply(at));
                // The last land reaches furthest up and to the right, so a wrong turn or mirror misses it.
                let tip = if pin.land == 3 { (at.0 + 0.45, at.1 + 0.95) } else { at };
                let points = [found.at, part.placement(index).apply(tip)];
                copper.solid(&points);
                board.lands(&found).solid(&points);
                if let Some(net) = pin.net {
                    nets.entry(layout.name('N', net)).or_default().push(format!("{name}.{number}"));
                }
            }
        }
        assert_eq!(board.nets(), nets.into_iter().map(|(net, members)| (net, members.join(" "))).collect());
        let holes: usize = layout.parts.iter().filter(|part| part.drilled).map(|part| part.pins.len()).sum();
        assert_eq!(board.holes().len(), holes);
    }

    #[test]
    fn standard_entities_alone_hold_the_board(layout in layout()) {
        let board = to_lep(&layout.xml());
        assert_same_board(&to_lep(&to_xml(&bare(&board.file), &[])), &board);
    }

    #[test]
    fn revision_c_holds_the_board(layout in layout()) {
        let board = to_lep(&layout.xml());
        assert_same_board(&to_lep(&to_xml(&board.file, &["--revision", "C"])), &board);
    }
}
