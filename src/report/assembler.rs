//! The two tables that an assembler imports: `placement.csv` and `bom.csv`. They name the parts alike.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Subject;
use super::bom::{Article, Part, Tally};
use super::layout::{Board, Fixed};
use super::sheet::{Cell, Sheet};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, Placement};
use crate::lep::{Component, Named, Side, StepId};
use crate::natural::Natural;
use crate::warning::{Position, WarningKind, Warnings};

/// What a part's characteristics call its maker and the maker's number, where the AVL names none.
const MAKER: &[&str] = &["manufacturer", "manufacturername", "mfr", "mfg"];
const MAKER_NUMBER: &[&str] = &["mpn", "manufacturerpartnumber", "mfrpartnumber", "mfrpn", "mfgpn"];

/// The parts that are fitted on one board or panel.
pub struct Assembly<'a, 'b> {
    subject: &'b Subject<'a>,
    tally: Tally<'a>,
    /// Each copy's parts, in the order of their designators.
    fitted: Vec<Fitted<'a>>,
}

struct Fitted<'a> {
    designator: String,
    board: Board<'a>,
    /// An index into the tally's parts.
    part: usize,
}

/// How the parts of different copies are told apart. A copy has the number that the netlist and the reports give it.
struct Naming {
    /// The outermost step, whose own parts need no number.
    top: Option<StepId>,
    is_panel: bool,
    /// Each kind of board is numbered from 1, so a number alone will not do for several.
    names_board: bool,
}

impl Naming {
    /// `boards` are those with parts, all on one outermost step.
    fn of(subject: &Subject, boards: &[Board], tally: &Tally) -> Self {
        let tops: FxHashSet<_> = subject.design.top_steps().into_iter().collect();
        let top = boards.iter().map(|board| board.id).find(|id| tops.contains(id));
        let mut kinds: Vec<_> = boards.iter().map(|board| board.id).filter(|&id| Some(id) != top).collect();
        kinds.dedup();
        // A panel's own `R1#2` must not meet the R1 of its second board.
        let looks_numbered = top.is_some() && tally.parts.iter().any(|part| part.designator.contains('#'));
        Self { top, is_panel: boards.len() > 1, names_board: kinds.len() > 1 || looks_numbered }
    }

    fn designator(&self, board: &Board, name: &str) -> String {
        if !self.is_panel || Some(board.id) == self.top {
            name.to_owned()
        } else if self.names_board {
            // The BOM parts its designators with commas. The Gerber files escape one alike.
            format!("{}#{}/{name}", board.place.board.0.replace(',', "\\u002C"), board.place.copy)
        } else {
            format!("{name}#{}", board.place.copy)
        }
    }
}

impl<'a, 'b> Assembly<'a, 'b> {
    pub fn of(subject: &'b Subject<'a>) -> Result<Self> {
        let (steps, tally) = (&subject.design.steps, Tally::of(subject));
        let has_bom = tally.parts.iter().any(|part| part.line.is_some());
        // Fiducials and mounting holes are Components too, but nothing is bought for them or wired to them.
        let is_fitted = |part: &Part| {
            let is_wired = part.component.pins.iter().any(|pin| pin.net.is_some());
            !part.do_not_place && (!has_bom || part.line.is_some() || is_wired)
        };
        let boards = Board::listed(subject, |id| steps[id].components.len())?;
        Board::only_step(&boards, "an assembler's table")?;
        let naming = Naming::of(subject, &boards, &tally);
        let mut fitted = Vec::new();
        for &board in &boards {
            let mut parts: Vec<_> = steps[board.id].components.ids().map(|id| tally.index_of(board.id, id)).collect();
            parts.sort_unstable();
            for part in parts.into_iter().filter(|&part| is_fitted(&tally.parts[part])) {
                let designator = naming.designator(&board, tally.parts[part].designator);
                fitted.push(Fitted { designator, board, part });
            }
        }
        Ok(Self { subject, tally, fitted })
    }

    /// The rows of `placement.csv`.
    pub fn positions(&self, warnings: &mut Warnings) -> Result<Positions> {
        // Where no package has pins, as in a file that only lists places, their lack says nothing.
        let knows_pins = self.tally.parts.iter().any(|part| !part.component.pins.is_empty());
        let mut rows = Vec::new();
        for fitted in &self.fitted {
            let part = &self.tally.parts[fitted.part];
            let Component { embedded, placement, side, position, .. } = *part.component;
            if embedded {
                let subject = format_args!("the placement of {}, which lies inside the board", part.designator);
                warnings.add(WarningKind::Unrepresentable, position, subject);
            } else if !knows_pins || !part.component.pins.is_empty() {
                if placement.mirror != (side == Side::Bottom) {
                    let subject = format_args!(
                        "how the package of {} was turned over; its rotation is right if y was negated, as KiCad does",
                        part.designator
                    );
                    warnings.add(WarningKind::MissingValue, position, subject);
                }
                rows.push(self.position(fitted, part));
            } else if self.tally.articles[part.article].category.eq_ignore_ascii_case("ELECTRICAL") {
                let subject = format_args!("the placement of {}, which has no pins to solder", part.designator);
                warnings.add(WarningKind::Unrepresentable, position, subject);
            }
        }
        if rows.is_empty() {
            return Err(Error::new(ErrorKind::Content, Position::File, "there are no parts to place"));
        }
        Ok(Positions(rows))
    }

    fn position(&self, fitted: &Fitted, part: &Part<'a>) -> Vec<Cell> {
        let (design, component) = (self.subject.design, part.component);
        let placement = component.placement.then(fitted.board.placement);
        let pins = Bounds::of(design.packages[component.package].pins.iter().map(|pin| pin.at));
        let middle = if pins.is_empty() { placement.at } else { placement.apply(pins.centre()) };
        // Finer digits are only an exporter's rounding, as in Altium's 50.899999.
        let rounded = |length: f64| Fixed::new((f64::from(Fixed::mm(design, length)) * 1e4).round() / 1e4);
        let [mid_x, mid_y, ref_x, ref_y] = [middle.x, middle.y, placement.at.x, placement.at.y].map(rounded);
        let mut row = [fitted.designator.as_str(), self.value(part), self.footprint(part)].map(Cell::text).to_vec();
        row.extend([mid_x, mid_y, ref_x, ref_y].map(Cell::number));
        row.extend([Cell::text(fitted.board.side(component.side).as_str()), Cell::number(rotation(placement))]);
        row
    }

    /// The rows of `bom.csv`: one for each article and footprint.
    pub fn purchases(&self) -> Result<Purchases> {
        let mut copies = vec![Vec::new(); self.tally.parts.len()];
        for fitted in &self.fitted {
            copies[fitted.part].push(Natural(&fitted.designator));
        }
        let mut rows = Vec::new();
        for entry in self.tally.entries.iter().filter(|entry| !entry.do_not_place) {
            let article = &self.tally.articles[entry.article];
            let mut groups = BTreeMap::<_, Vec<_>>::new();
            for &index in entry.parts.iter().filter(|&&index| !copies[index].is_empty()) {
                let part = &self.tally.parts[index];
                groups.entry((self.value(part), self.footprint(part))).or_default().extend(&copies[index]);
            }
            for &(designator, package) in &entry.absent {
                let footprint = self.subject.names.of_text(Named::Package, package);
                groups.entry((comment(article, "", footprint), footprint)).or_default().push(Natural(designator));
            }
            if entry.parts.is_empty() && entry.absent.is_empty() && !article.category.eq_ignore_ascii_case("DOCUMENT") {
                groups.insert((comment(article, "", ""), ""), Vec::new());
            }
            for ((value, footprint), mut designators) in groups {
                designators.sort();
                let listed: Vec<_> = designators.iter().map(|designator: &Natural| designator.0).collect();
                let mut row = [value, &listed.join(","), footprint].map(Cell::text).to_vec();
                row.push(Cell::optional(entry.quantity(designators.len())));
                row.extend(source(article).map(Cell::text));
                rows.push(((designators.is_empty(), designators.first().copied()), row));
            }
        }
        if rows.is_empty() {
            return Err(Error::new(ErrorKind::Content, Position::File, "there are no parts to buy"));
        }
        rows.sort_by_key(|&(order, _)| order);
        Ok(Purchases(rows.into_iter().map(|(_, row)| row).collect()))
    }

    fn value(&self, part: &Part<'a>) -> &'a str {
        let stated = self.subject.names.of(Named::PartNumber, part.component.part.generic);
        comment(&self.tally.articles[part.article], stated, self.footprint(part))
    }

    /// KiCad numbers its packages, as `R_0402_7`, but gives the footprint's own name in the BOM.
    fn footprint(&self, part: &Part<'a>) -> &'a str {
        let package = self.subject.package(part.component);
        let is_in_bom = |stem: &str| part.line.is_some_and(|line| line.package.rsplit(':').next() == Some(stem));
        match package.rsplit_once('_') {
            Some((stem, serial)) if serial.parse::<u32>().is_ok() && is_in_bom(stem) => stem,
            _ => package,
        }
    }
}

/// The rule of KiCad's position files: the real package has y negated if it is on the bottom, and is then turned
/// counter-clockwise as seen from the top.
///
/// A placement turns first and then negates x, which is the same as to negate y and turn by 180° less its angle.
fn rotation(placement: Placement) -> Fixed {
    Fixed::angle(if placement.mirror { 180.0 - placement.rotation } else { placement.rotation }, 360)
}

/// What tells a buyer most: the value, else a number that is more than the footprint's name, else the description.
/// `stated` is the Component's own word for its part.
fn comment<'a>(article: &Article<'a>, stated: &'a str, footprint: &str) -> &'a str {
    let is_number = |number: &&str| number.rsplit(':').next() != Some(footprint);
    // Altium's numbers name an entry of the designer's own library, which no buyer has.
    let is_private = article.part_number.0.contains(".PcbLib:") && !article.description.is_empty();
    let numbers = [article.part_number.0, article.internal_number, stated];
    let numbers = numbers.into_iter().filter(|number| !is_private && is_number(number));
    let mut choices = [article.value()].into_iter().chain(numbers).chain([article.description, article.number()]);
    choices.find(|choice| !choice.is_empty()).unwrap_or_default()
}

/// The maker and the maker's part number.
fn source<'a>(article: &Article<'a>) -> [&'a str; 2] {
    match article.sources.first() {
        Some(source) => [source.maker, source.part_number],
        None => [MAKER, MAKER_NUMBER].map(|names| article.characteristic(names)),
    }
}

pub struct Positions(Vec<Vec<Cell>>);

impl Sheet for Positions {
    const COLUMNS: &'static [&'static str] =
        &["Designator", "Value", "Footprint", "Mid X", "Mid Y", "Ref X", "Ref Y", "Layer", "Rotation"];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.0.iter().cloned()
    }
}

pub struct Purchases(Vec<Vec<Cell>>);

impl Sheet for Purchases {
    const COLUMNS: &'static [&'static str] =
        &["Comment", "Designator", "Footprint", "Quantity", "Manufacturer", "Manufacturer Part Number"];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.0.iter().cloned()
    }
}
