//! Joins the lines of the chosen BOMs with the parts that are on the boards.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::article::Article;
use crate::lep::{BomLine, Component, ComponentId, Named, StepId};
use crate::natural::Natural;
use crate::report::Subject;

/// Every part of every step, and what is bought for it.
pub struct Tally<'a> {
    pub articles: Vec<Article<'a>>,
    /// In the order of their articles.
    pub entries: Vec<Entry<'a>>,
    /// In the order of their designators.
    pub parts: Vec<Part<'a>>,
    /// Indices into `parts`.
    by_component: FxHashMap<(StepId, ComponentId), usize>,
}

/// The uses of one article that are to be placed, or those that are not.
#[derive(Default)]
pub struct Entry<'a> {
    pub article: usize,
    pub stated_quantities: Vec<&'a str>,
    pub do_not_place: bool,
    /// Indices into [`Tally::parts`].
    pub parts: BTreeSet<usize>,
    /// The designators that no board has, each with what the BOM calls its package.
    pub absent: Vec<(&'a str, &'a str)>,
}

/// A component of one of the design's steps.
pub struct Part<'a> {
    pub step: StepId,
    id: ComponentId,
    pub component: &'a Component,
    pub designator: &'a str,
    /// The first line that lists it.
    pub line: Option<&'a BomLine>,
    /// An index into [`Tally::articles`].
    pub article: usize,
    pub do_not_place: bool,
}

impl<'a> Tally<'a> {
    pub fn of(subject: &Subject<'a>) -> Self {
        let mut joiner = Joiner::new(subject);
        for line in &subject.catalog.bom {
            joiner.add_line(line);
        }
        joiner.add_unlisted_parts();
        joiner.finish()
    }

    pub fn index_of(&self, step: StepId, component: ComponentId) -> usize {
        self.by_component[&(step, component)]
    }
}

impl Entry<'_> {
    /// The count of designators; without any, what the source states, if that is a number.
    pub fn quantity(&self, designators: usize) -> Option<f64> {
        if designators > 0 {
            return Some(designators as f64);
        }
        let stated = self.stated_quantities.iter().map(|stated| stated.trim().parse::<f64>().ok());
        stated.reduce(|sum, next| Some(sum? + next?))?.filter(|sum| sum.is_finite())
    }
}

struct Joiner<'a, 'b> {
    subject: &'b Subject<'a>,
    parts: Vec<Part<'a>>,
    /// The parts that a designator in the BOM may mean.
    named: FxHashMap<&'a str, Vec<usize>>,
    /// Each distinct article's number.
    articles: BTreeMap<Article<'a>, usize>,
    /// By article, and whether it is not to be placed.
    entries: FxHashMap<(usize, bool), Entry<'a>>,
}

impl<'a, 'b> Joiner<'a, 'b> {
    fn new(subject: &'b Subject<'a>) -> Self {
        let design = subject.design;
        let mut parts = Vec::new();
        for (step, contents) in design.steps.entries() {
            for (id, component) in contents.components.entries() {
                let (designator, do_not_place) =
                    (subject.names.of(Named::Part, component.ref_des), !component.populated);
                parts.push(Part { step, id, component, designator, line: None, article: 0, do_not_place });
            }
        }
        parts.sort_by_key(|part| (Natural(part.designator), Natural(&design.names[design.steps[part.step].name])));

        let listed = subject.catalog.bom.iter().flat_map(|line| &line.designators);
        let in_bom: FxHashSet<_> = listed.map(|(name, _)| subject.names.of_text(Named::Part, name)).collect();
        let mut named = FxHashMap::<_, Vec<_>>::default();
        for (index, part) in parts.iter().enumerate() {
            // The second part called R1 is R1_2 in the design, but still R1 in the BOM.
            let original = part.designator.rsplit_once('_').filter(|(stem, suffix)| {
                suffix.parse::<u32>().is_ok() && named.contains_key(stem) && !in_bom.contains(part.designator)
            });
            named.entry(original.map_or(part.designator, |(stem, _)| stem)).or_default().push(index);
        }
        Self { subject, parts, named, articles: BTreeMap::new(), entries: FxHashMap::default() }
    }

    fn number(&mut self, article: Article<'a>) -> usize {
        let next = self.articles.len();
        *self.articles.entry(article).or_insert(next)
    }

    fn entry(&mut self, article: usize, do_not_place: bool) -> &mut Entry<'a> {
        self.entries.entry((article, do_not_place)).or_insert_with(|| Entry {
            article,
            do_not_place,
            ..Entry::default()
        })
    }

    fn add_line(&mut self, line: &'a BomLine) {
        let article = Article::of_line(self.subject, line);
        let (number, article) = (article.number(), self.number(article));
        for (designator, placed) in &line.designators {
            let designator = self.subject.names.of_text(Named::Part, designator);
            let Some(index) = self.part_named(designator, line, number) else {
                self.entry(article, !placed).absent.push((designator, &line.package));
                continue;
            };
            self.entry(article, !placed).parts.insert(index);
            let part = &mut self.parts[index];
            if part.line.is_none() {
                (part.line, part.article, part.do_not_place) = (Some(line), article, !placed);
            }
        }
        // The stated quantity is the whole line's, so only the first of its entries carries it.
        let none_is_placed = !line.designators.is_empty() && line.designators.iter().all(|(_, placed)| !placed);
        let entry = self.entry(article, none_is_placed);
        if !line.quantity.is_empty() {
            entry.stated_quantities.push(&line.quantity);
        }
    }

    /// Of the parts that share a designator, prefers one on the line's step, that no line has listed yet, and that
    /// has this number.
    fn part_named(&self, designator: &str, line: &BomLine, number: &str) -> Option<usize> {
        let design = self.subject.design;
        self.named.get(designator)?.iter().copied().min_by_key(|&index| {
            let part = &self.parts[index];
            let is_on_step = line.steps.iter().any(|step| *step == design.names[design.steps[part.step].name]);
            (!is_on_step, part.line.is_some(), self.subject.part_number(part.component) != number)
        })
    }

    /// Such a part joins the line that has its number, if there is one.
    fn add_unlisted_parts(&mut self) {
        let numbered = self.articles.iter().filter(|(article, _)| !article.part_number.0.is_empty());
        let by_number: FxHashMap<_, _> = numbered.map(|(article, &number)| (article.part_number.0, number)).collect();
        for index in 0..self.parts.len() {
            let Part { component, line: None, do_not_place, .. } = self.parts[index] else { continue };
            let known = by_number.get(self.subject.part_number(component)).copied();
            let article = known.unwrap_or_else(|| self.number(Article::of_component(self.subject, component)));
            self.entry(article, do_not_place).parts.insert(index);
            self.parts[index].article = article;
        }
    }

    fn finish(mut self) -> Tally<'a> {
        let (mut articles, mut entries) = (vec![Article::default(); self.articles.len()], Vec::new());
        for (article, number) in self.articles {
            articles[number] = article;
            entries.extend([false, true].into_iter().filter_map(|unplaced| self.entries.remove(&(number, unplaced))));
        }
        let by_component = self.parts.iter().enumerate().map(|(index, part)| ((part.step, part.id), index)).collect();
        Tally { articles, entries, parts: self.parts, by_component }
    }
}
