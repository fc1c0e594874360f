//! A small stroke font, for text whose file names no glyphs of its own.

use super::{LineEnd, Path, Point, Stroke};

/// A character's cell, in the units of [`glyph`].
const CELL: Point = Point::new(6.0, 10.0);
/// Where in the cell the glyph's origin lies.
const MARGIN: Point = Point::new(1.0, 0.5);
const PEN: f64 = 0.8;

/// Text as strokes.
#[derive(Clone, Debug)]
pub struct Lettering {
    pub paths: Vec<Path>,
    pub stroke: Stroke,
}

impl Lettering {
    /// The width of a character over its height, when it is not stretched.
    pub const ASPECT: f64 = CELL.x / CELL.y;

    /// Fills the box from the origin to `size`. A side of zero follows from the other.
    pub fn new(text: &str, size: Point) -> Self {
        let rows = text.lines().count().max(1) as f64;
        let columns = text.lines().map(|line| line.chars().count()).max().unwrap_or(0).max(1) as f64;
        let (x, y) = (size.x / (columns * CELL.x), size.y / (rows * CELL.y));
        let scale = Point::new(if x == 0.0 { y } else { x }, if y == 0.0 { x } else { y });
        let mut paths = Vec::new();
        for (row, line) in text.lines().rev().enumerate() {
            for (column, character) in line.chars().enumerate() {
                let origin = Point::new(column as f64 * CELL.x, row as f64 * CELL.y) + MARGIN;
                let place = |p: Point| Point::new((origin.x + p.x) * scale.x, (origin.y + p.y) * scale.y);
                paths.extend(chains(character).into_iter().map(|chain| Path::through(chain.into_iter().map(place))));
            }
        }
        Self { paths, stroke: Stroke { width: PEN * scale.x.abs().min(scale.y.abs()), end: LineEnd::Round } }
    }
}

/// A character that the font lacks shows as its code in small hexadecimal digits, so that no two look alike.
fn chains(character: char) -> Vec<Vec<Point>> {
    if character.is_whitespace() {
        return Vec::new();
    }
    let Some(strokes) = glyph(character) else {
        let small = |(n, digit): (usize, char)| {
            let corner = Point::new((n % 2) as f64 * 2.6, 5.0 - (n / 2) as f64 * 3.0);
            chains(digit).into_iter().map(move |chain| chain.into_iter().map(|p| corner + p * 0.35).collect())
        };
        return format!("{:04X}", u32::from(character)).chars().enumerate().flat_map(small).collect();
    };
    let point = |xy: &[u8]| Point::new(f64::from(xy[0] - b'0'), f64::from(xy[1] - b'0'));
    strokes.split(' ').map(|stroke| stroke.as_bytes().chunks(2).map(point).collect()).collect()
}

/// Strokes, each a run of x and y digits. X runs to 4; the baseline is at y = 2 and capitals reach 8.
#[rustfmt::skip]
fn glyph(character: char) -> Option<&'static str> {
    Some(match character {
        'A' => "0206284642 0444", 'B' => "02083847463505 3544433202", 'C' => "4738180703123243",
        'D' => "02083847433202", 'E' => "48080242 0535", 'F' => "480802 0535", 'G' => "47381807031232434525",
        'H' => "0208 4248 0545", 'I' => "1838 2822 1232", 'J' => "4843321203", 'K' => "0208 4804 1542",
        'L' => "080242", 'M' => "0208254842", 'N' => "02084248", 'O' => "120307183847433212",
        'P' => "02083847463505", 'Q' => "120307183847433212 2441", 'R' => "02083847463505 2542",
        'S' => "473818070615354443321203", 'T' => "0848 2822", 'U' => "080312324348", 'V' => "082248",
        'W' => "0812263248", 'X' => "0248 0842", 'Y' => "082548 2522", 'Z' => "08480242",
        'a' => "16364542 441403123243", 'b' => "08023243453606", 'c' => "461605031242", 'd' => "48421203051646",
        'e' => "04444536160503123242", 'f' => "1217283847 0535", 'g' => "4641301001 461605041343",
        'h' => "0802 06364542", 'i' => "162622 1232 2728", 'j' => "263631201001 3738", 'k' => "0802 3603 1442",
        'l' => "18282332", 'm' => "0206364542 2622", 'n' => "0206364542", 'o' => "120305163645433212",
        'p' => "00063645433202", 'q' => "40461605031242", 'r' => "0206 04263645", 's' => "4616051434433202",
        't' => "1813223243 0636", 'u' => "0603124246", 'v' => "062246", 'w' => "0612253246", 'x' => "0246 0642",
        'y' => "0622 461000", 'z' => "06460242",
        '0' => "120307183847433212 1436", '1' => "172822 1232", '2' => "0718384746030242",
        '3' => "07183847463525 354443321203", '4' => "32380444", '5' => "480805354443321203",
        '6' => "38180703123243443505", '7' => "084812", '8' => "15060718384746351504031232434435",
        '9' => "12324347381807061545",
        '!' => "2824 2223", '"' => "1816 3836", '#' => "1218 3238 0444 0646", '$' => "4717061535443303 2822",
        '%' => "0248 0818170708 3343423233", '&' => "42161728373604031222 2244", '\'' => "2826", '(' => "38272332",
        ')' => "18272312", '*' => "2723 0644 0446", '+' => "2723 0545", ',' => "232211", '-' => "0545",
        '.' => "1222231312", '/' => "0248", ':' => "2223 2526", ';' => "232211 2526", '<' => "470543",
        '=' => "0444 0646", '>' => "074503", '?' => "07183847462524 2223", '@' => "4212030718384744242646",
        '[' => "38181232", '\\' => "0842", ']' => "18383212", '^' => "062846", '_' => "0141", '`' => "1827",
        '{' => "38272615242332", '|' => "2921", '}' => "18272635242312", '~' => "05163445",
        '°' => "1727281817", '±' => "2824 0646 0242", '×' => "0347 0743", 'µ' | 'μ' => "0006 03123243 4642",
        '\u{3a9}' | '\u{2126}' => "021213050718384745333242", 'Ø' | '⌀' => "120307183847433212 0248",
        _ => return None,
    })
}
