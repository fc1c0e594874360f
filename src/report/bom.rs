//! The BOM report: the source's BOM and AVL, joined with the parts that are on its boards.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::layout::Board;
use super::sheet::{Cell, Sheet};
use crate::lep::{BomLine, Catalog, Component, Design};
use crate::natural::Natural;

#[derive(Serialize)]
pub struct Bom<'a> {
    lines: Vec<Line<'a>>,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    article: Article<'a>,
    do_not_place: bool,
    quantity: Option<f64>,
    #[serde(flatten)]
    uses: Uses<'a>,
}

/// What makes two parts the same thing to buy.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Article<'a> {
    part_number: Natural<'a>,
    internal_number: &'a str,
    description: &'a str,
    category: &'a str,
    characteristics: Vec<Characteristic<'a>>,
    /// The chosen one first.
    sources: Vec<Source<'a>>,
    /// Tells apart parts that have no number.
    #[serde(skip)]
    package: &'a str,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Characteristic<'a> {
    name: &'a str,
    value: &'a str,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Source<'a> {
    maker: &'a str,
    part_number: &'a str,
    chosen: bool,
    qualified: bool,
}

#[derive(Default, Serialize)]
struct Uses<'a> {
    stated_quantities: Vec<&'a str>,
    placements: u64,
    designators: Vec<Natural<'a>>,
    packages: BTreeSet<Natural<'a>>,
    /// The parts counted so far, which a second BOM may list again.
    #[serde(skip)]
    counted: FxHashSet<usize>,
}

/// A component of one of the design's steps.
struct Part<'a> {
    component: &'a Component,
    designator: &'a str,
    copies: u64,
    listed: bool,
}

struct Tally<'a> {
    design: &'a Design,
    parts: Vec<Part<'a>>,
    /// The parts that a designator in the BOM may mean.
    named: FxHashMap<&'a str, Vec<usize>>,
    /// Each distinct article's number.
    articles: BTreeMap<Article<'a>, usize>,
    /// By article, and whether it is not to be placed.
    uses: FxHashMap<(usize, bool), Uses<'a>>,
}

/// The number by which a component's part is best known.
pub fn part_number<'a>(design: &'a Design, component: &Component) -> &'a str {
    &design.names[component.part.best().unwrap_or_default()]
}

impl<'a> Bom<'a> {
    pub fn of(design: &'a Design, catalog: &'a Catalog) -> Self {
        let mut tally = Tally::new(design, catalog);
        catalog.bom.iter().for_each(|line| tally.add_line(line));
        tally.add_unlisted_parts();
        let mut lines = Vec::new();
        for (article, number) in tally.articles {
            for do_not_place in [false, true] {
                let Some(mut uses) = tally.uses.remove(&(number, do_not_place)) else { continue };
                uses.designators.sort();
                lines.push(Line { article: article.clone(), do_not_place, quantity: uses.quantity(), uses });
            }
        }
        lines.sort_by_key(|line| {
            (line.do_not_place, line.uses.designators.is_empty(), line.uses.designators.first().copied())
        });
        Self { lines }
    }
}

impl<'a> Tally<'a> {
    fn new(design: &'a Design, catalog: &'a Catalog) -> Self {
        let mut copies = vec![0; design.steps.len()];
        Board::all(design).iter().for_each(|board| copies[board.id.index()] += 1);
        let mut steps: Vec<_> = design.steps.iter().zip(copies).collect();
        steps.sort_by_key(|(step, _)| Natural(&design.names[step.name]));
        let mut parts = Vec::new();
        for (step, copies) in steps {
            let designator = |component: &Component| &design.names[component.ref_des];
            let part = |component| Part { component, designator: designator(component), copies, listed: false };
            parts.extend(step.components.iter().map(part));
        }
        parts.sort_by_key(|part| Natural(part.designator));

        let in_bom: FxHashSet<_> = catalog.bom.iter().flat_map(|line| &line.designators).map(|d| &*d.0).collect();
        let mut named = FxHashMap::<_, Vec<_>>::default();
        for (index, part) in parts.iter().enumerate() {
            // The second part called R1 is R1_2 in the design, but still R1 in the BOM.
            let original = part.designator.rsplit_once('_').filter(|(stem, suffix)| {
                suffix.parse::<u32>().is_ok() && named.contains_key(stem) && !in_bom.contains(part.designator)
            });
            named.entry(original.map_or(part.designator, |(stem, _)| stem)).or_default().push(index);
        }
        Self { design, parts, named, articles: BTreeMap::new(), uses: FxHashMap::default() }
    }

    fn number(&mut self, article: Article<'a>) -> usize {
        let next = self.articles.len();
        *self.articles.entry(article).or_insert(next)
    }

    fn add_line(&mut self, line: &'a BomLine) {
        let article = self.number(Article::of_line(line));
        let mut rows = BTreeSet::new();
        for (designator, placed) in &line.designators {
            let part = self.part_named(designator, &line.oem_number);
            let row = (article, !placed || part.is_some_and(|part| !self.parts[part].component.populated));
            match part {
                Some(part) => self.count(part, row),
                None => self.uses.entry(row).or_default().designators.push(Natural(designator)),
            }
            rows.insert(row);
        }
        // The stated quantity is the whole line's, so only the first of its rows carries it.
        let uses = self.uses.entry(rows.pop_first().unwrap_or((article, false))).or_default();
        uses.stated_quantities.extend(Some(&*line.quantity).filter(|stated| !stated.is_empty()));
    }

    /// Of the parts that share a designator, prefers one of this number that no line has listed yet.
    fn part_named(&self, designator: &str, number: &str) -> Option<usize> {
        self.named.get(designator)?.iter().copied().min_by_key(|&index| {
            let part = &self.parts[index];
            (part.listed, part_number(self.design, part.component) != number)
        })
    }

    fn count(&mut self, index: usize, row: (usize, bool)) {
        let (part, uses) = (&mut self.parts[index], self.uses.entry(row).or_default());
        part.listed = true;
        if uses.counted.insert(index) {
            uses.placements += part.copies;
            uses.designators.push(Natural(part.designator));
            uses.packages.insert(Natural(&self.design.names[self.design.packages[part.component.package].std_name]));
        }
    }

    /// Such a part joins the line that has its number, if there is one.
    fn add_unlisted_parts(&mut self) {
        let numbered = self.articles.iter().filter(|(article, _)| !article.part_number.0.is_empty());
        let by_number: FxHashMap<_, _> = numbered.map(|(article, &number)| (article.part_number.0, number)).collect();
        for index in 0..self.parts.len() {
            let Part { component, listed: false, .. } = self.parts[index] else { continue };
            let known = by_number.get(part_number(self.design, component)).copied();
            let article = known.unwrap_or_else(|| self.number(Article::of_component(self.design, component)));
            self.count(index, (article, !component.populated));
        }
    }
}

impl<'a> Article<'a> {
    fn of_line(line: &'a BomLine) -> Self {
        let sources = line.alternates.iter().map(|alternate| Source {
            maker: &alternate.maker,
            part_number: &alternate.part_number,
            chosen: alternate.chosen,
            qualified: alternate.qualified,
        });
        let mut sources: Vec<_> = sources.collect();
        sources.sort_by_key(|source| !source.chosen);
        Self {
            part_number: Natural(&line.oem_number),
            internal_number: &line.internal_number,
            description: &line.description,
            category: &line.category,
            characteristics: line.characteristics.iter().map(|(name, value)| Characteristic { name, value }).collect(),
            sources,
            package: "",
        }
    }

    fn of_component(design: &'a Design, component: &Component) -> Self {
        let (part, number) = (component.part, part_number(design, component));
        let others = [("Generic part number", part.generic), ("Military part number", part.military)];
        let others = others.map(|(name, value)| Characteristic { name, value: &design.names[value] });
        let vendor = Source { part_number: &design.names[part.vendor], chosen: true, ..Source::default() };
        Self {
            part_number: Natural(number),
            characteristics: others.into_iter().filter(|other| !["", number].contains(&other.value)).collect(),
            sources: (!part.vendor.is_empty()).then_some(vendor).into_iter().collect(),
            package: if number.is_empty() { &design.names[design.packages[component.package].std_name] } else { "" },
            ..Self::default()
        }
    }

    fn value(&self) -> &str {
        self.characteristics.iter().find(|c| c.name.eq_ignore_ascii_case("value")).map_or("", |c| c.value)
    }
}

impl Uses<'_> {
    /// The count of designators; without any, what the source states, if that is a number.
    fn quantity(&self) -> Option<f64> {
        if !self.designators.is_empty() {
            return Some(self.designators.len() as f64);
        }
        let stated = self.stated_quantities.iter().map(|stated| stated.trim().parse::<f64>().ok());
        stated.reduce(|sum, next| Some(sum? + next?))?.filter(|sum| sum.is_finite())
    }
}

fn list(items: impl Iterator<Item = impl Into<String>>, separator: &str) -> Cell {
    Cell::text(&items.map(Into::into).collect::<Vec<String>>().join(separator))
}

impl Sheet for Bom<'_> {
    const COLUMNS: &'static [&'static str] = &[
        "part_number",
        "quantity",
        "do_not_place",
        "designators",
        "value",
        "packages",
        "description",
        "maker",
        "maker_part_number",
        "alternates",
        "internal_number",
        "category",
        "characteristics",
        "stated_quantities",
        "placements",
    ];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.lines.iter().map(|Line { article, do_not_place, quantity, uses }| {
            let first = article.sources.first().copied().unwrap_or_default();
            let alternate = |source: &Source| format!("{} {}", source.maker, source.part_number).trim().to_owned();
            vec![
                Cell::text(article.part_number.0),
                Cell::optional(*quantity),
                Cell::flag(*do_not_place),
                list(uses.designators.iter().map(|designator| designator.0), ", "),
                Cell::text(article.value()),
                list(uses.packages.iter().map(|package| package.0), " | "),
                Cell::text(article.description),
                Cell::text(first.maker),
                Cell::text(first.part_number),
                list(article.sources.iter().skip(1).map(alternate), " | "),
                Cell::text(article.internal_number),
                Cell::text(article.category),
                list(article.characteristics.iter().map(|c| format!("{}: {}", c.name, c.value)), " | "),
                list(uses.stated_quantities.iter().copied(), " | "),
                Cell::number(uses.placements),
            ]
        })
    }
}
