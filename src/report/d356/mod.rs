//! The netlist as IPC-D-356A: a fixed-column record for each place that a tester can probe.

mod features;
mod labels;
mod lands;
mod surroundings;

use std::io::Write;

use super::Subject;
use super::layout::{Board, Fixed};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, Point};
use crate::lep::{Design, Named, Side};
use crate::warning::{Position, WarningKind, Warnings};
use features::{Access, Feature, Owner};
use labels::NetLabels;

/// The largest coordinate, in micrometres: six digits.
const FARTHEST: i64 = 999_999;
/// The largest hole or land, in micrometres: four digits.
const LARGEST: i64 = 9_999;
/// The last layer that two digits can name.
const DEEPEST: u32 = 99;
/// Columns 10 to 72 hold a parameter's value.
const JOB_WIDTH: usize = 63;

/// Returns the warnings of the steps, parts and pins whose names were shortened. No test depends on those.
pub fn write(subject: &Subject, out: &mut dyn Write, warnings: &mut Warnings) -> Result<Warnings> {
    let (design, mut shortened) = (subject.design, Warnings::default());
    let lands = lands::Lands::new(design);
    let mut features = Vec::new();
    for step in design.steps.iter() {
        let mut found = features::of_step(subject, &lands, step);
        surroundings::settle(design, step, &mut found, warnings);
        features.push(found);
    }
    let boards = Board::listed(subject, |id| features[id.index()].len())?;
    let Some(job) = Board::only_step(&boards, "IPC-D-356")? else {
        return Err(Error::new(
            ErrorKind::Content,
            Position::File,
            "there are no pads, holes or connected pins to list",
        ));
    };
    let last_layer = design.last_layer();
    if last_layer > DEEPEST {
        return Err(Error::new(ErrorKind::Limit, Position::File, "IPC-D-356 cannot number more than 99 layers"));
    }
    let on = |board: &Board| {
        let placement = board.placement;
        features[board.id.index()].iter().map(move |feature| placement.apply(feature.at))
    };
    let origin = origin(design, Bounds::of(boards.iter().flat_map(on)), warnings)?;

    let mut records = Vec::new();
    for board in &boards {
        let writer = Recorder { subject, design, board, origin, last_layer, on_panel: boards.len() > 1 };
        records
            .extend(features[board.id.index()].iter().map(|feature| writer.record(feature, warnings, &mut shortened)));
    }
    records.sort_by(|a, b| a.order().cmp(&b.order()));
    let labels = NetLabels::new(records.iter().filter_map(|record| record.net.as_ref()), warnings);

    writeln!(out, "C  IPC-D-356A netlist written by lepconv")?;
    if origin != Point::ORIGIN {
        let (x, y) = Fixed::point(design, origin);
        writeln!(out, "C  The origin is at X {x} mm, Y {y} mm")?;
    }
    writeln!(out, "P  JOB   {}", labels::field(job, JOB_WIDTH, "step", &mut shortened))?;
    writeln!(out, "P  UNITS CUST 1\nP  VER IPC-D-356A\nP  IMAGE PRIMARY")?;
    for (alias, name) in labels.aliases() {
        writeln!(out, "P  {alias:<10} {name}")?;
    }
    for Record { code, net, columns, .. } in &records {
        writeln!(out, "{code}{:<14}   {columns}", labels.of(net.as_ref()))?;
    }
    writeln!(out, "999")?;
    Ok(shortened)
}

fn micrometres(design: &Design, length: f64) -> i64 {
    (f64::from(Fixed::mm(design, length)) * 1e3).round() as i64
}

/// The design's own origin, unless the board lies too far from it for six digits.
fn origin(design: &Design, bounds: Bounds, warnings: &mut Warnings) -> Result<Point> {
    let fits = |p: Point| micrometres(design, p.x.abs().max(p.y.abs())) <= FARTHEST;
    if fits(bounds.min) && fits(bounds.max) {
        return Ok(Point::ORIGIN);
    }
    let origin = bounds.centre().map(|v| (v * design.unit.mm()).round() / design.unit.mm());
    if !(fits(bounds.min - origin) && fits(bounds.max - origin)) {
        return Err(Error::new(ErrorKind::Limit, Position::File, "IPC-D-356 cannot hold a board more than 2 m across"));
    }
    let subject = "the origin of IPC-D-356, moved to the middle of a board 1 m from it";
    warnings.add(WarningKind::Approximated, Position::File, subject);
    Ok(origin)
}

struct Record<'a> {
    code: u16,
    net: Option<labels::Net<'a>>,
    owner: Owner<'a>,
    /// From column 21.
    columns: String,
}

impl Record<'_> {
    fn order(&self) -> impl Ord {
        (self.net.is_none(), &self.net, self.owner, &self.columns, self.code)
    }
}

struct Recorder<'a, 'b> {
    subject: &'b Subject<'a>,
    design: &'a Design,
    board: &'b Board<'a>,
    origin: Point,
    last_layer: u32,
    on_panel: bool,
}

impl<'a> Recorder<'a, '_> {
    fn record(&self, feature: &Feature<'a>, warnings: &mut Warnings, shortened: &mut Warnings) -> Record<'a> {
        let (code, layer, span) = match feature.access {
            Access::Surface { layer } => (327, self.board.layer(layer, self.last_layer.max(2)), None),
            Access::Through { plated: true } => (317, 0, None),
            Access::Through { plated: false } => (367, 0, None),
            Access::Blind { span } => {
                let (from, to) = self.board.span(span, self.last_layer);
                (307, if to == self.last_layer { to } else { from }, Some((from, to)))
            }
        };
        let at = self.board.placement.apply(feature.at) - self.origin;
        let [x, y] = [at.x, at.y].map(|v| micrometres(self.design, v));
        let (owner, hole) = (owner_columns(feature.owner, shortened), self.hole(feature, warnings));
        let (land, mask) = (self.land(feature, warnings), self.mask(feature));
        let mut columns = format!("{owner}{hole:<6}A{layer:02}X{x:+07}Y{y:+07}{land:<15}{mask:<2}");
        if let Some((from, to)) = span {
            columns += &format!("L{from:02}L{to:02}");
        }
        columns.truncate(columns.trim_end().len());
        let net = feature.net.map(|net| labels::Net {
            copy: self.on_panel.then_some(self.board.place),
            name: self.subject.name(Named::Net, self.design.steps[self.board.id].nets[net].name),
        });
        Record { code, net, owner: feature.owner, columns }
    }

    /// Columns 33 to 38.
    fn hole(&self, feature: &Feature, warnings: &mut Warnings) -> String {
        let Some(hole) = feature.hole else { return String::new() };
        format!("D{:04}{}", self.size(hole.diameter, warnings), if hole.plated { 'P' } else { 'U' })
    }

    /// Columns 58 to 71.
    fn land(&self, feature: &Feature, warnings: &mut Warnings) -> String {
        let Some(land) = feature.land else { return String::new() };
        let [x, y] = [land.size.x, land.size.y].map(|length| self.size(length, warnings));
        let placement = land.placement.then(self.board.placement);
        // A mirror reverses the angle of a box, which is symmetric.
        let degrees = if placement.mirror { -placement.rotation } else { placement.rotation };
        let degrees = if y == 0 { 0 } else { (f64::from(Fixed::new(degrees)).round() as i64).rem_euclid(360) };
        format!("X{x:04}Y{y:04}R{degrees:03}")
    }

    /// Columns 73 and 74: 1 if mask covers the top, plus 2 if it covers the bottom.
    fn mask(&self, feature: &Feature) -> String {
        let Some(covered) = feature.covered else { return String::new() };
        let [top, bottom] = [Side::Top, Side::Bottom].map(|side| u8::from(covered[self.board.side(side) as usize]));
        format!("S{}", top + 2 * bottom)
    }

    fn size(&self, length: f64, warnings: &mut Warnings) -> i64 {
        let size = micrometres(self.design, length);
        if size > LARGEST {
            let subject =
                format_args!("a size of {} mm, written as 9.999 in IPC-D-356", Fixed::mm(self.design, length));
            warnings.add(WarningKind::Approximated, Position::File, subject);
        }
        size.clamp(0, LARGEST)
    }
}

/// Columns 21 to 32.
fn owner_columns(owner: Owner, warnings: &mut Warnings) -> String {
    match owner {
        Owner::Pin { designator, number } => {
            let designator = labels::field(designator.0, 6, "part", warnings);
            format!("{designator:<6}-{:<4} ", labels::field(number.0, 4, "pin", warnings))
        }
        // M marks a point in the middle of a net.
        Owner::Via => "VIA   -    M".to_owned(),
        Owner::Board => "      -     ".to_owned(),
    }
}
