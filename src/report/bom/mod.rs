//! The BOM report: the source's BOM and AVL, joined with the parts that are on its boards.

mod article;
mod tally;

use std::collections::BTreeSet;

use serde::Serialize;

use super::Subject;
use super::layout::Board;
use super::sheet::{Cell, Sheet};
use crate::natural::Natural;
use article::Source;
pub use article::{Article, value_of};
pub use tally::{Part, Tally};

#[derive(Serialize)]
pub struct Bom<'a> {
    lines: Vec<Line<'a>>,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    article: Article<'a>,
    value: &'a str,
    do_not_place: bool,
    quantity: Option<f64>,
    stated_quantities: Vec<&'a str>,
    placements: u64,
    designators: Vec<Natural<'a>>,
    packages: BTreeSet<Natural<'a>>,
}

impl<'a> Bom<'a> {
    pub fn of(subject: &Subject<'a>) -> Self {
        let mut copies = vec![0; subject.design.steps.len()];
        for board in Board::all(subject.design, &subject.names) {
            copies[board.id.index()] += 1;
        }
        let tally = Tally::of(subject);
        let mut lines = Vec::new();
        for entry in &tally.entries {
            let parts = || entry.parts.iter().map(|&index| &tally.parts[index]);
            let absent = entry.absent.iter().map(|&(designator, _)| designator);
            let mut designators: Vec<_> = parts().map(|part| part.designator).chain(absent).map(Natural).collect();
            designators.sort();
            lines.push(Line {
                article: tally.articles[entry.article].clone(),
                value: tally.articles[entry.article].value(),
                do_not_place: entry.do_not_place,
                quantity: entry.quantity(designators.len()),
                stated_quantities: entry.stated_quantities.clone(),
                placements: parts().map(|part| copies[part.step.index()]).sum(),
                packages: parts().map(|part| Natural(subject.package(part.component))).collect(),
                designators,
            });
        }
        lines.sort_by_key(|line| (line.do_not_place, line.designators.is_empty(), line.designators.first().copied()));
        Self { lines }
    }
}

fn list(items: impl Iterator<Item = impl Into<String>>, separator: &str) -> Cell {
    Cell::Text(items.map(Into::into).collect::<Vec<String>>().join(separator))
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
        self.lines.iter().map(|line| {
            let Line { article, do_not_place, quantity, .. } = line;
            let first = article.sources.first().copied().unwrap_or_default();
            let alternate = |source: &Source| format!("{} {}", source.maker, source.part_number).trim().to_owned();
            vec![
                Cell::text(article.part_number.0),
                Cell::optional(*quantity),
                Cell::flag(*do_not_place),
                list(line.designators.iter().map(|designator| designator.0), ", "),
                Cell::text(line.value),
                list(line.packages.iter().map(|package| package.0), " | "),
                Cell::text(article.description),
                Cell::text(first.maker),
                Cell::text(first.part_number),
                list(article.sources.iter().skip(1).map(alternate), " | "),
                Cell::text(article.internal_number),
                Cell::text(article.category),
                list(article.characteristics.iter().map(|c| format!("{}: {}", c.name, c.value)), " | "),
                list(line.stated_quantities.iter().copied(), " | "),
                Cell::number(line.placements as f64),
            ]
        })
    }
}
