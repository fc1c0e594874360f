//! A sound revision C board of any size, for the benchmark and the tests.
//!
//! Each cell of a square grid holds one resistor. Pin 1 runs on its own net through a via to a track
//! on the bottom. Pin 2 runs through a via to the ground plane, which is drawn in negative.

/// Millimetres between cells.
const PITCH: usize = 6;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<IPC-2581 xmlns="http://webstds.ipc.org/2581" revision="C">
<Content roleRef="Owner">
<FunctionMode mode="USERDEF"/>
<StepRef name="grid"/>
<DictionaryLineDesc units="MILLIMETER">
<EntryLineDesc id="track"><LineDesc lineEnd="ROUND" lineWidth="0.2"/></EntryLineDesc>
</DictionaryLineDesc>
<DictionaryStandard units="MILLIMETER">
<EntryStandard id="land"><RectCenter width="0.8" height="0.9"/></EntryStandard>
<EntryStandard id="via"><Circle diameter="0.6"/></EntryStandard>
<EntryStandard id="antipad"><Circle diameter="1"/></EntryStandard>
</DictionaryStandard>
</Content>
<LogisticHeader>
<Role id="Owner" roleFunction="SENDER"/>
<Enterprise id="Works" code="NONE"/>
<Person name="Designer" enterpriseRef="Works" roleRef="Owner"/>
</LogisticHeader>
<HistoryRecord number="1" origination="2024-01-01T00:00:00" software="generator" lastChange="2024-01-01T00:00:00">
<FileRevision fileRevisionId="1" comment="Généré">
<SoftwarePackage name="generator" vendor="lepconv" revision="1"><Certification certificationStatus="SELFTEST"/></SoftwarePackage>
</FileRevision>
</HistoryRecord>
<Ecad name="grid">
<CadHeader units="MILLIMETER"/>
<CadData>
<Layer name="TOP" layerFunction="CONDUCTOR" side="TOP" polarity="POSITIVE"/>
<Layer name="PLANE" layerFunction="PLANE" side="INTERNAL" polarity="NEGATIVE"/>
<Layer name="BOTTOM" layerFunction="CONDUCTOR" side="BOTTOM" polarity="POSITIVE"/>
<Layer name="DRILL" layerFunction="DRILL" side="ALL" polarity="POSITIVE"><Span fromLayer="TOP" toLayer="BOTTOM"/></Layer>
<Step name="grid">
<Datum x="0" y="0"/>
"#;

/// One cell's number, from 1, and its centre.
type Cell = (usize, f64, f64);

/// A board of `cells` parts, one net more, twice as many holes, and about 1.6 kB of XML for each.
pub fn board(cells: usize) -> String {
    let columns = cells.isqrt().max(1);
    let centre = |index: usize| (index * PITCH + PITCH / 2) as f64;
    let each = |draw: fn(Cell) -> String| -> String {
        (0..cells).map(|n| draw((n + 1, centre(n % columns), centre(n / columns)))).collect()
    };
    let layer = |name, draw| format!("<LayerFeature layerRef=\"{name}\">\n{}</LayerFeature>\n", each(draw));
    let outline = polygon([0.0, 0.0], [columns, cells.div_ceil(columns)].map(|n| (n * PITCH) as f64));
    [
        HEAD.into(),
        format!("<Profile>{outline}</Profile>\n"),
        package(),
        each(component),
        layer("TOP", top),
        layer("PLANE", |(_, x, y)| set("", &pad(x - 2.0, y + 1.0, "antipad", ""))),
        layer("BOTTOM", bottom),
        layer("DRILL", drill),
        "</Step>\n</CadData>\n</Ecad>\n</IPC-2581>\n".into(),
    ]
    .concat()
}

fn polygon([left, low]: [f64; 2], [right, high]: [f64; 2]) -> String {
    format!("<Polygon>{}</Polygon>", chain(&[(left, low), (right, low), (right, high), (left, high), (left, low)]))
}

fn chain(points: &[(f64, f64)]) -> String {
    let tags = ["PolyBegin"].into_iter().chain(std::iter::repeat("PolyStepSegment"));
    tags.zip(points).map(|(tag, (x, y))| format!("<{tag} x=\"{x}\" y=\"{y}\"/>")).collect()
}

fn package() -> String {
    let body = polygon([-1.0, -0.5], [1.0, 0.5]);
    let pin = |number, x| {
        let inside = format!("<Location x=\"{x}\" y=\"0\"/><StandardPrimitiveRef id=\"land\"/>");
        format!("<Pin number=\"{number}\" type=\"SURFACE\">{inside}</Pin>\n")
    };
    let head = "<Package name=\"R0603\" type=\"CHIP\" pinOne=\"1\" pinOneOrientation=\"LEFT\" height=\"0.5\">";
    format!(
        "{head}\n<Outline>{body}<LineDescRef id=\"track\"/></Outline>\n{}{}</Package>\n",
        pin(1, -0.75),
        pin(2, 0.75)
    )
}

fn component((n, x, y): Cell) -> String {
    let kind = "packageRef=\"R0603\" part=\"RES-10K\" layerRef=\"TOP\" mountType=\"SMT\"";
    format!("<Component refDes=\"R{n}\" {kind}><Location x=\"{x}\" y=\"{y}\"/></Component>\n")
}

fn set(net: &str, features: &str) -> String {
    let net = if net.is_empty() { String::new() } else { format!(" net=\"{net}\"") };
    format!("<Set{net}>\n{features}</Set>\n")
}

fn pad(x: f64, y: f64, shape: &str, pin: &str) -> String {
    format!("<Pad><Location x=\"{x}\" y=\"{y}\"/><StandardPrimitiveRef id=\"{shape}\"/>{pin}</Pad>\n")
}

fn track(points: &[(f64, f64)]) -> String {
    format!("<Features><Polyline>{}<LineDescRef id=\"track\"/></Polyline></Features>\n", chain(points))
}

fn top((n, x, y): Cell) -> String {
    let run = |pin: u8, side: f64| {
        let (land, via) = (x + side * 0.75, x + side * 2.0);
        pad(land, y, "land", &format!("<PinRef componentRef=\"R{n}\" pin=\"{pin}\"/>"))
            + &pad(via, y + 1.0, "via", "")
            + &track(&[(land, y), (via - side * 0.5, y), (via, y + 0.5), (via, y + 1.0)])
    };
    set(&format!("S{n}"), &run(1, -1.0)) + &set("GND", &run(2, 1.0))
}

fn bottom((n, x, y): Cell) -> String {
    let stub = track(&[(x - 2.0, y + 1.0), (x - 2.0, y - 1.0), (x - 1.0, y - 2.0), (x + 1.0, y - 2.0)]);
    set(&format!("S{n}"), &(pad(x - 2.0, y + 1.0, "via", "") + &stub)) + &set("GND", &pad(x + 2.0, y + 1.0, "via", ""))
}

fn drill((n, x, y): Cell) -> String {
    let hole = |name: String, x: f64| {
        let size = "diameter=\"0.3\" platingStatus=\"VIA\" plusTol=\"0\" minusTol=\"0\"";
        format!("<Hole name=\"{name}\" {size} x=\"{x}\" y=\"{}\"/>\n", y + 1.0)
    };
    set(&format!("S{n}"), &hole(format!("A{n}"), x - 2.0)) + &set("GND", &hole(format!("B{n}"), x + 2.0))
}
