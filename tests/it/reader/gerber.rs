//! Gerber and XNC, in millimetres. It takes only the commands that every CAM system reads alike.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::{Artwork, Point, Transform};

#[derive(Debug, Default)]
pub struct Gerber {
    /// The file's attributes, by name without the dot.
    pub file: BTreeMap<String, String>,
    pub objects: Vec<Object>,
}

#[derive(Debug)]
pub struct Object {
    /// `flash`, `draw`, `arc` or `region`.
    pub kind: &'static str,
    pub dark: bool,
    /// The template, such as `C,0.2`, or the primitives of a macro. Empty for a region.
    pub aperture: String,
    /// Its own attributes and its aperture's.
    pub attributes: BTreeMap<String, String>,
    /// Where each of its operations ends.
    pub points: Vec<Point>,
    /// How many of them are arcs.
    pub arcs: usize,
    pub artwork: Artwork,
}

impl Object {
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", String::as_str)
    }
}

#[derive(Clone)]
struct Aperture {
    template: String,
    attributes: BTreeMap<String, String>,
    artwork: Artwork,
}

#[derive(Default)]
struct Plotter {
    gerber: Gerber,
    macros: BTreeMap<String, String>,
    apertures: BTreeMap<String, Aperture>,
    attributes: BTreeMap<String, String>,
    aperture: Option<Aperture>,
    /// 1, 2 or 3, after the G code.
    mode: u8,
    clear: bool,
    at: Point,
    /// The region in the making, and its flattened contour.
    region: Option<(Object, Vec<Point>)>,
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn around(centre: Point, radius: f64, from: f64, sweep: f64) -> impl Iterator<Item = Point> {
    let steps = (sweep.abs() * (radius / 0.004).sqrt()).ceil().max(4.0);
    (0..=steps as usize)
        .map(move |n| from + sweep * n as f64 / steps)
        .map(move |a| (centre.0 + radius * a.cos(), centre.1 + radius * a.sin()))
}

/// What a round tool covers along a line.
fn swept(from: Point, to: Point, diameter: f64) -> Artwork {
    let left = (to.1 - from.1).atan2(to.0 - from.0) + TAU / 4.0;
    Artwork::polygon(around(from, diameter / 2.0, left, TAU / 2.0).chain(around(
        to,
        diameter / 2.0,
        left + TAU / 2.0,
        TAU / 2.0,
    )))
}

fn along(points: &[Point], diameter: f64) -> Artwork {
    points.windows(2).fold(Artwork::default(), |all, ends| all.with(&swept(ends[0], ends[1], diameter)))
}

fn numbers(text: &str, separator: char) -> Vec<f64> {
    text.split(separator).map(|number| number.parse().unwrap_or_else(|_| panic!("{number:?} in {text}"))).collect()
}

fn macro_artwork(body: &str) -> Artwork {
    body.split_terminator('*').fold(Artwork::default(), |all, primitive| match numbers(primitive, ',')[..] {
        [1.0, 1.0, diameter, x, y] => all.with(&swept((x, y), (x, y), diameter)),
        [4.0, 1.0, count, ref coordinates @ .., 0.0] => {
            let points: Vec<_> = coordinates.chunks(2).map(|pair| (pair[0], pair[1])).collect();
            assert!(
                points.len() == count as usize + 1 && points.first() == points.last() && (3.0..=48.0).contains(&count)
            );
            all.with(&Artwork::polygon(points))
        }
        _ => panic!("a macro primitive that is no dark circle or outline: {primitive}"),
    })
}

fn standard_artwork(template: &str) -> Artwork {
    let disc = |diameter| swept((0.0, 0.0), (0.0, 0.0), diameter);
    match (&template[..2], &numbers(&template[2..], 'X')[..]) {
        ("C,", &[diameter]) => disc(diameter),
        ("C,", &[outer, inner]) => Artwork {
            name: String::new(),
            pieces: vec![[disc(outer), disc(inner)].map(|d| d.pieces[0][0].clone()).into()],
        },
        ("R,", &[w, h]) => Artwork::polygon([(w, h), (-w, h), (-w, -h), (w, -h)]).moved(Transform::scale(0.5)),
        ("O,", &[w, h]) => {
            let end = ((w - h).max(0.0) / 2.0, (h - w).max(0.0) / 2.0);
            swept((-end.0, -end.1), end, w.min(h))
        }
        _ => panic!("no standard aperture: {template}"),
    }
}

/// The number after a letter, which runs up to the next letter.
fn word(command: &str, letter: char) -> Option<f64> {
    let rest = command.split_once(letter)?.1;
    Some(rest.split(char::is_alphabetic).next()?.parse().unwrap())
}

impl Plotter {
    fn extended(&mut self, block: &str) {
        let command = block.strip_suffix('*').expect("a command ends in *");
        let (code, rest) = command.split_at(2);
        assert!(code == "AM" || !rest.contains('*'), "two commands in {block}");
        let attribute = || rest[1..].split_once(',').map(|(name, value)| (name.to_owned(), value.to_owned()));
        match code {
            "FS" | "MO" => assert!(matches!(rest, "LAX46Y46" | "MM"), "{command}"),
            "LP" => self.clear = rest == "C",
            "TF" => self.gerber.file.extend(attribute()),
            "TA" | "TO" => self.attributes.extend(attribute()),
            "TD" => assert!(self.attributes.remove(&rest[1..]).is_some(), "{command} deletes nothing"),
            "AM" => self.macros.extend(rest.split_once('*').map(|(name, body)| (name.to_owned(), body.to_owned()))),
            "AD" => {
                let (number, name) = rest.split_at(1 + rest[1..].find(char::is_alphabetic).unwrap());
                let (template, artwork) = match self.macros.get(name) {
                    Some(body) => (body.clone(), macro_artwork(body)),
                    None => (name.to_owned(), standard_artwork(name)),
                };
                let aperture = Aperture { template, attributes: self.attributes.clone(), artwork };
                assert!(self.apertures.insert(number.into(), aperture).is_none(), "{number} is defined twice");
            }
            _ => panic!("a command that not every system reads: {command}"),
        }
    }

    fn object(&self, kind: &'static str, points: Vec<Point>, artwork: Artwork) -> Object {
        let (mut attributes, mut aperture) = (self.attributes.clone(), String::new());
        if kind != "region" {
            let current = self.aperture.as_ref().expect("an aperture is selected");
            attributes.remove("AperFunction");
            attributes.extend(current.attributes.clone());
            aperture.clone_from(&current.template);
        }
        Object { kind, dark: !self.clear, aperture, attributes, points, arcs: usize::from(kind == "arc"), artwork }
    }

    fn command(&mut self, command: &str) {
        match command {
            "G75" | "M02" => {}
            "G01" | "G02" | "G03" => self.mode = command.as_bytes()[2] - b'0',
            "G36" => self.region = Some((self.object("region", Vec::new(), Artwork::default()), Vec::new())),
            "G37" => {
                let (mut region, contour) = self.region.take().expect("G36 comes first");
                assert_eq!(region.points.first(), region.points.last(), "an open contour");
                region.artwork = Artwork::polygon(contour);
                self.gerber.objects.push(region);
            }
            _ if command.starts_with("G04") => {}
            _ if command.starts_with('D') => self.aperture = Some(self.apertures[command].clone()),
            _ => self.operation(command),
        }
    }

    fn operation(&mut self, command: &str) {
        let mm = |letter| word(command, letter).unwrap_or_else(|| panic!("no {letter} in {command}")) / 1e6;
        let (to, code) = ((mm('X'), mm('Y')), &command[command.len() - 3..]);
        assert!(to.0.abs().max(to.1.abs()) <= 2147.0, "{command} is out of reach");
        let from = std::mem::replace(&mut self.at, to);
        let is_arc = code == "D01" && self.mode > 1;
        let path = if is_arc { self.arc(from, to, (from.0 + mm('I'), from.1 + mm('J'))) } else { vec![from, to] };
        if let Some((region, contour)) = &mut self.region {
            assert!(code == "D02" || distance(from, to) >= 0.000_998, "{command} is within 1 µm of the last point");
            assert_eq!(code, if contour.is_empty() { "D02" } else { "D01" });
            region.points.push(to);
            region.arcs += usize::from(is_arc);
            return contour.extend(&path[1..]);
        }
        let aperture = || self.aperture.as_ref().expect("an aperture is selected");
        let object = match code {
            "D02" => return,
            "D03" => self.object("flash", vec![to], aperture().artwork.clone().moved(Transform::shift(to))),
            _ => {
                let width = aperture().template.strip_prefix("C,").expect("draws are round").parse().unwrap();
                self.object(if is_arc { "arc" } else { "draw" }, vec![from, to], along(&path, width))
            }
        };
        self.gerber.objects.push(object);
    }

    fn arc(&self, from: Point, to: Point, centre: Point) -> Vec<Point> {
        let radius = distance(from, centre);
        assert!((distance(to, centre) - radius).abs() < 1e-5, "the arc to {to:?} has two radii");
        assert!(distance(from, to) > 0.001_99, "rounding could make the arc to {to:?} full or empty");
        let [start, end] = [from, to].map(|p| (p.1 - centre.1).atan2(p.0 - centre.0));
        let sense = if self.mode == 2 { -1.0 } else { 1.0 };
        around(centre, radius, start, sense * (sense * (end - start)).rem_euclid(TAU)).collect()
    }
}

impl Gerber {
    pub fn parse(text: &str) -> Self {
        assert!(text.is_ascii() && text.ends_with("M02*\n") && text.contains("%FSLAX46Y46*%\n%MOMM*%"));
        let mut plotter = Plotter::default();
        for (index, block) in text.replace('\n', "").split('%').enumerate() {
            if index % 2 == 1 {
                plotter.extended(block);
            } else {
                for command in block.split_terminator('*') {
                    plotter.command(command);
                }
            }
        }
        plotter.gerber
    }

    /// Says for any x whether the image is dark there, at one height.
    pub fn row(&self, y: f64) -> impl Fn(f64) -> bool + use<> {
        let stretches = |object: &Object| {
            object.artwork.row(y).into_iter().map(|(from, to)| (from, to, object.dark)).collect::<Vec<_>>()
        };
        let painted: Vec<_> = self.objects.iter().flat_map(stretches).collect();
        move |x| painted.iter().rev().find(|&&(from, to, _)| from <= x && x <= to).is_some_and(|stretch| stretch.2)
    }

    pub fn covers(&self, (x, y): Point) -> bool {
        self.row(y)(x)
    }

    pub fn of_kind(&self, kind: &str) -> Vec<&Object> {
        self.objects.iter().filter(|object| object.kind == kind).collect()
    }
}

/// A drill file.
#[derive(Debug, Default)]
pub struct Drills {
    pub function: String,
    /// The diameter and function of each tool.
    pub tools: Vec<(f64, String)>,
    /// The centre and diameter of each hole.
    pub holes: Vec<(Point, f64)>,
    /// The points and diameter of each route.
    pub routes: Vec<(Vec<Point>, f64)>,
}

impl Drills {
    pub fn parse(text: &str) -> Self {
        let (header, body) = text.split_once("\n%\n").expect("a header");
        assert!(header.starts_with("M48\n") && header.contains("\nMETRIC") && body.ends_with("M30\n"));
        let (mut drills, mut usage) = (Self::default(), "");
        for line in header.lines() {
            if let Some(function) = line.strip_prefix("; #@! TF.FileFunction,") {
                drills.function = function.into();
            } else if let Some(function) = line.strip_prefix("; #@! TA.AperFunction,") {
                usage = function;
            } else if line.starts_with('T') {
                assert!(line.starts_with(&format!("T{:02}C", drills.tools.len() + 1)) && drills.tools.len() < 99);
                drills.tools.push((word(line, 'C').unwrap(), usage.into()));
            }
        }
        let (mut diameter, mut routing, mut down) = (f64::NAN, false, false);
        for line in body.lines() {
            let point = || {
                assert_eq!(line.matches('.').count(), 2, "{line} needs decimal points");
                (word(line, 'X').unwrap(), word(line, 'Y').unwrap())
            };
            match &line[..3] {
                "G05" | "M30" if !down => routing = false,
                "G00" if !down => {
                    routing = true;
                    drills.routes.push((vec![point()], diameter));
                }
                "M15" | "M16" if routing => down = line == "M15",
                "G01" if down => drills.routes.last_mut().unwrap().0.push(point()),
                _ if line.starts_with('T') && !down => {
                    diameter = drills.tools[line[1..].parse::<usize>().unwrap() - 1].0
                }
                _ if line.starts_with('X') && !routing => drills.holes.push((point(), diameter)),
                _ => panic!("{line} is out of place"),
            }
        }
        drills
    }

    /// All that the routes remove.
    pub fn routed(&self) -> Artwork {
        self.routes.iter().fold(Artwork::default(), |all, (points, diameter)| all.with(&along(points, *diameter)))
    }
}
