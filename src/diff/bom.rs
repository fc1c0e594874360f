//! The bill of materials and the approved vendor list.

use std::collections::{BTreeMap, BTreeSet};

use super::difference::stated;
use super::{Difference, DifferenceKind as Kind, Pairing, Renames};
use crate::lep::{Alternate, BomLine, Catalog};
use crate::natural::Natural;

/// `found` already holds the parts' differences, which are not told a second time.
pub(super) fn compare(catalogs: [&Catalog; 2], renames: &Renames, found: &mut Vec<Difference>) {
    compare_lines(catalogs.map(|catalog| &catalog.bom[..]), renames, found);

    // The assembly variants that are not chosen are part of the file all the same.
    let unchosen = |side: usize| catalogs[side].boms.iter().filter(|bom| !bom.chosen);
    let mut variants = Pairing::new(unchosen(0), unchosen(1));
    variants.by_key(|_, bom| Some(&bom.name));
    let mut compare_variant = |name: &str, lines: [&[BomLine]; 2]| {
        let mut own = Vec::new();
        compare_lines(lines, renames, &mut own);
        found.extend(own.into_iter().map(|each| Difference { subject: format!("{name}: {}", each.subject), ..each }));
    };
    let is_in = |side: usize, name: &str| catalogs[side].boms.iter().any(|bom| bom.name == name);
    // What is left may have been renamed, unless the other file has chosen it.
    variants.by_key(|side, bom| Some(()).filter(|()| !is_in(1 - side, &bom.name)));
    for &(old, new) in &variants.pairs {
        compare_variant(&new.name, [&old.unchosen_lines, &new.unchosen_lines]);
    }
    for side in [0, 1] {
        for bom in variants.single[side].iter().filter(|bom| !is_in(1 - side, &bom.name)) {
            let mut lines: [&[BomLine]; 2] = [&[], &[]];
            lines[side] = &bom.unchosen_lines;
            compare_variant(&bom.name, lines);
        }
    }
}

fn compare_lines(lists: [&[BomLine]; 2], renames: &Renames, found: &mut Vec<Difference>) {
    let told = found.iter().filter(|difference| difference.kind == Kind::PartPopulationChanged);
    let told: BTreeSet<_> = told.map(|difference| difference.subject.clone()).collect();
    let designators = |side: usize, line: &BomLine| -> BTreeSet<String> {
        let entry = |(name, placed): &(String, bool)| {
            let name = renames.get(name.as_str()).copied().filter(|_| side == 0).unwrap_or(name);
            if *placed || told.contains(name) { name.to_owned() } else { format!("{name} (not placed)") }
        };
        line.designators.iter().map(entry).collect()
    };
    // Numbers repeat, so the designators settle which line is which where they can.
    let mut lines = Pairing::new(lists[0], lists[1]);
    lines.by_key(|side, line| Some((number(line), designators(side, line))));
    lines.by_key(|_, line| Some(number(line)));

    for &(old, new) in &lines.pairs {
        let about = |field: &str| Difference::new(Kind::BomLineChanged, format!("{} {field}", number(new)));
        found.extend(about("designators").between(unshared([designators(0, old), designators(1, new)])));
        let numbers = [old, new].map(|line| stated(&line.internal_number));
        found.extend(about("internal number").between(numbers));
        for (field, values) in changed_values([old, new].map(fields).each_ref().map(Vec::as_slice)) {
            found.extend(about(field).between(values));
        }
        let sources = unshared([old, new].map(|line| line.alternates.iter().map(source).collect()));
        found.extend(Difference::new(Kind::AvlChanged, number(new)).between(sources));
    }
    for (side, kind) in [Kind::BomLineRemoved, Kind::BomLineAdded].into_iter().enumerate() {
        for line in &lines.single[side] {
            let mut values = [None, None];
            values[side] = listed(&designators(side, line));
            let [before, after] = values;
            found.push(Difference { before, after, ..Difference::new(kind, number(line)) });
        }
    }
}

/// Old files give only the internal number.
fn number(line: &BomLine) -> &str {
    stated(&line.oem_number).unwrap_or(&line.internal_number)
}

fn fields(line: &BomLine) -> Vec<(String, String)> {
    let own = [("description", &line.description), ("category", &line.category), ("quantity", &line.quantity)];
    let own = own.into_iter().map(|(name, value)| (name.to_owned(), value.clone()));
    own.chain(line.characteristics.iter().cloned()).collect()
}

fn source(alternate: &Alternate) -> String {
    let marks = [(alternate.chosen, "(chosen)"), (alternate.qualified, "(qualified)")];
    let marks = marks.into_iter().filter_map(|(set, mark)| set.then_some(mark));
    // The schema requires a vendor, so a writer that knows none says so.
    let maker = if alternate.maker.eq_ignore_ascii_case("unknown") { "" } else { &alternate.maker };
    let words = [maker, &alternate.part_number].into_iter().filter_map(stated);
    words.chain(marks).collect::<Vec<_>>().join(" ")
}

fn listed<'a>(entries: impl IntoIterator<Item = &'a String>) -> Option<String> {
    let mut entries: Vec<_> = entries.into_iter().map(String::as_str).collect();
    entries.sort_by(|a, b| Natural(a).cmp(&Natural(b)));
    (!entries.is_empty()).then(|| entries.join(", "))
}

/// What each set has and the other lacks.
fn unshared(sets: [BTreeSet<String>; 2]) -> [Option<String>; 2] {
    [0, 1].map(|side| listed(sets[side].difference(&sets[1 - side])))
}

/// Each name with the values that only one list gives it. `4.50` and `4.5` are one value.
pub(super) fn changed_values(lists: [&[(String, String)]; 2]) -> impl Iterator<Item = (&str, [Option<String>; 2])> {
    let mut values = BTreeMap::<&str, [BTreeSet<String>; 2]>::new();
    for (side, list) in lists.into_iter().enumerate() {
        for (name, value) in list.iter().filter(|(_, value)| !value.is_empty()) {
            // Only a decimal: 0402 is a name, and 1E3 may be one.
            let number = value.parse::<f64>().ok().filter(|_| value.contains('.'));
            values.entry(name).or_default()[side].insert(number.map_or_else(|| value.clone(), |n| n.to_string()));
        }
    }
    values.into_iter().map(|(name, sets)| (name, unshared(sets)))
}
