//! Boards put together from oddities keep their shape in every revision, or a warning says what was lost.

use std::collections::BTreeMap;

use lepconv::{Board, DiffOptions, Difference, DifferenceKind, Format, Revision, Warning, WriteOptions};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::oddities::{ODDITIES, Oddity};

/// Millimetres from one piece to the next. No piece reaches half as far.
const PITCH: f64 = 30.0;
const UNITS: [(&str, f64); 3] = [("MILLIMETER", 1.0), ("INCH", 25.4), ("MICRON", 0.001)];
const LAYERS: &str = "<Layer name='TOP' layerFunction='CONDUCTOR' side='TOP' polarity='POSITIVE'/>
    <Layer name='IN1' layerFunction='CONDUCTOR' side='INTERNAL' polarity='POSITIVE'/>
    <Layer name='IN2' layerFunction='CONDUCTOR' side='INTERNAL' polarity='POSITIVE'/>
    <Layer name='BOT' layerFunction='CONDUCTOR' side='BOTTOM' polarity='POSITIVE'/>
    <Layer name='DRILL' layerFunction='DRILL' side='ALL' polarity='POSITIVE'/>
    <Layer name='ROUT' layerFunction='DRILL' side='ALL' polarity='POSITIVE'/>";

#[derive(Clone, Debug)]
struct Piece {
    oddity: Oddity,
    xform: String,
    /// An attribute to leave out, so that what is supplied for it must be what was assumed.
    omitted: Option<Index>,
}

fn piece() -> impl Strategy<Value = Piece> {
    let rotation = prop_oneof![select(&[0.0, 90.0, -90.0, 360.0][..]), (0..3600).prop_map(|n| f64::from(n) / 10.0)];
    let rest = select(&["", "", "xOffset='[0.7]' yOffset='[-0.2]'", "scale='1.5'"][..]);
    let xform = (rotation, any::<bool>(), rest)
        .prop_map(|(rotation, mirror, rest)| format!("<Xform rotation='{rotation}' mirror='{mirror}' {rest}/>"));
    (select(ODDITIES), xform, proptest::option::weighted(0.3, any::<Index>()))
        .prop_map(|(oddity, xform, omitted)| Piece { oddity, xform, omitted })
}

/// Replaces whatever stands between `open` and `close` by what `with` makes of it.
fn expand(text: &str, [open, close]: [&str; 2], with: impl Fn(&str) -> String) -> String {
    let mut pieces = text.split(open);
    let first = pieces.next().unwrap().to_owned();
    pieces.map(|piece| piece.split_once(close).unwrap()).fold(first, |text, (inner, rest)| text + &with(inner) + rest)
}

/// The text without one of the attributes that say what a thing is like. Names and references stay.
fn without_attribute(text: &str, which: Index) -> String {
    let is_fact = |word: &&str| {
        word.contains("='") && !["name", "id", "ref", "pin", "number"].iter().any(|key| word.starts_with(key))
    };
    let words: Vec<_> = text.split([' ', '/', '>']).filter(is_fact).filter(|word| !word.contains("Ref=")).collect();
    if words.is_empty() { text.into() } else { text.replacen(*which.get(&words), "", 1) }
}

fn board(pieces: &[Piece], (unit, mm): (&str, f64)) -> String {
    let mut sections = BTreeMap::<&str, String>::new();
    for (number, piece) in pieces.iter().enumerate() {
        for &(section, text) in piece.oddity.parts {
            let text = piece.omitted.map_or(text.into(), |which| without_attribute(text, which));
            let place = format!(" x='[{}]' y='[10]'", PITCH * (number + 1) as f64);
            let text = text.replace(" AT", &place).replace("TURN", &piece.xform).replace('#', &number.to_string());
            let (section, text) = match LAYERS.contains(&format!("name='{section}'")) {
                true => (
                    "Step",
                    format!("<LayerFeature layerRef='{section}'><Set net='N{number}'>{text}</Set></LayerFeature>"),
                ),
                false => (section, text),
            };
            *sections.entry(section).or_default() += &text;
        }
    }
    let mut take = |section| sections.remove(section).unwrap_or_default();
    let (header, step) = (take("CadHeader"), take("Step"));
    let dictionaries: String =
        sections.iter().map(|(tag, entries)| format!("<{tag} units='{unit}'>{entries}</{tag}>")).collect();
    let xml = format!(
        "<IPC-2581 revision='C'><Content>{dictionaries}</Content><Ecad name='e'><CadHeader units='{unit}'>{header}</CadHeader>
         <CadData>{LAYERS}<Step name='s'><Datum x='0' y='0'/><Profile><Polygon>SQUARE(200)</Polygon></Profile>{step}</Step>
         </CadData></Ecad></IPC-2581>"
    );
    let xml = expand(&xml, ["SQUARE(", ")"], |half| {
        let corner = |(x, y)| format!("<PolyStepSegment x='[{x}{half}]' y='[{y}{half}]'/>");
        format!(
            "<PolyBegin x='[{half}]' y='[{half}]'/>{}",
            [("-", ""), ("-", "-"), ("", "-"), ("", "")].map(corner).concat()
        )
    });
    expand(&xml, ["[", "]"], |length| format!("{:.9}", length.parse::<f64>().unwrap() / mm))
}

/// Whether the difference lies in a piece that the revision cannot hold, and a warning says so.
fn is_announced(difference: &Difference, pieces: &[Piece], revision: Revision, warnings: &[Warning]) -> bool {
    // Holes that a PadStack held need a layer to stand on. They are compared as holes.
    if difference.kind == DifferenceKind::LayerAdded && difference.after.as_deref() == Some("drilled holes") {
        return true;
    }
    let is_said = |words| warnings.iter().flat_map(|warning| &warning.subjects).any(|subject| subject.contains(words));
    // The same part, whose real package needs a name of its own.
    if difference.kind == DifferenceKind::PartPackageChanged {
        return is_said("mirror image");
    }
    // A net that only a shape of no size was on.
    if difference.kind == DifferenceKind::NetRemoved {
        return warnings.iter().any(|warning| warning.kind == lepconv::WarningKind::DegenerateShape);
    }
    let is_lost = |x_mm: f64| {
        let piece = pieces.get(((x_mm / PITCH).round() as usize).wrapping_sub(1));
        piece.is_some_and(|piece| {
            piece.oddity.losses.iter().any(|&(lacking, words)| lacking == revision && is_said(words))
        })
    };
    !difference.places.is_empty() && difference.places.iter().all(|place| is_lost(place.x_mm))
}

/// What each revision changes without saying so.
fn silent_changes(pieces: &[Piece], unit: (&str, f64)) -> Vec<String> {
    let xml = board(pieces, unit);
    let source = Board::from_bytes(xml.as_bytes()).unwrap();
    let mut changes = Vec::new();
    for revision in [Revision::C, Revision::B, Revision::Iec] {
        let (mut options, mut revised) = (WriteOptions::new(Format::Xml), Vec::new());
        options.revision = Some(revision);
        let warnings = source.write(&mut revised, &options).unwrap();
        let found = source.diff(&Board::from_bytes(&revised).unwrap(), &DiffOptions::default()).unwrap().differences;
        let silent = found.iter().filter(|difference| !is_announced(difference, pieces, revision, &warnings));
        changes.extend(silent.map(|difference| format!("{revision:?}: {difference}")));
    }
    changes
}

#[test]
fn each_oddity_keeps_its_shape_or_is_warned_of() {
    let mut changes = Vec::new();
    for &oddity in ODDITIES {
        let xform = "<Xform rotation='30' mirror='true' xOffset='[0.5]' scale='1.5'/>".into();
        let found = silent_changes(&[Piece { oddity, xform, omitted: None }], UNITS[1]);
        changes.extend(found.iter().map(|change| format!("{}, {change}", oddity.name)));
    }
    assert!(changes.is_empty(), "{changes:#?}");
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(2581),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::with_cases(96)
    })]

    #[test]
    fn no_revision_changes_the_board_in_silence(pieces in vec(piece(), 1..5), unit in select(&UNITS[..])) {
        let changes = silent_changes(&pieces, unit);
        prop_assert!(changes.is_empty(), "{changes:#?}\n{}", board(&pieces, unit));
    }
}
