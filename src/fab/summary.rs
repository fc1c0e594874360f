//! The page that a person reads first: the board, its files, its stack-up and its drill tools.

use super::SOFTWARE;
use super::archive::Member;
use super::drill::DrillFile;
use super::drill::routes::FINEST;
use super::films::Purpose;
use super::grid::Nanometres;
use super::job::{Facts, insulates, rounded};
use super::layout::Layout;
use crate::error::Result;
use crate::lep::{Catalog, Facing, Function, Level, LevelId, Named, Side, Stackup, StepId};
use crate::natural::Natural;
use crate::report::Fixed;
use crate::warning::printable;

const NAME: &str = "README.txt";
const NOT_STATED: &str = "not stated";

type Rows = Vec<Vec<String>>;

pub fn member(
    facts: &Facts,
    catalog: &Catalog,
    members: &[Member],
    drills: &[DrillFile],
    omitted: &[LevelId],
) -> Result<Member> {
    let (layout, [_, application, version]) = (facts.layout, SOFTWARE);
    let mut text = format!("{}: fabrication data, written by {application} {version}\n", printable(layout.title()));
    text += "All lengths are in millimetres, and all files share one origin and are seen from the top.\n";
    text += &section("Board", board(facts));
    text += &section("Missing: ask before you build", missing(facts));
    text += &section("Files", members.iter().map(|file| vec![file.name.clone(), file.description.clone()]).collect());
    text += &section("Stack-up, from the top", stackup(facts, facts.stackup));
    // The copies of one step lie together.
    for copies in layout.copies.chunk_by(|a, b| a.step == b.step) {
        text += &other_stackups(facts, catalog, copies[0].step);
    }
    text += &section("Drill tools, at finished sizes", tools(drills));
    let mut all_tools = drills.iter().flat_map(|file| &file.tools);
    if all_tools.any(|(tool, work)| tool.diameter == Nanometres::of(FINEST) && !work.routes.is_empty()) {
        text += &format!("  The routes of {FINEST} mm show sharp corners of slots. Ask what radius they may have.\n");
    }
    text += &section("Parts inside the board, which placement.csv does not list", embedded_parts(layout));
    let omitted = omitted.iter().map(|&level| vec![layout.level_name(level).to_owned()]);
    text += &section("Layers with artwork that are not in this package", omitted.collect());
    Member::new(NAME.into(), String::new(), None, text.as_bytes())
}

/// Where a step is not built like the whole: its own stack-up, and those of its zones.
fn other_stackups(facts: &Facts, catalog: &Catalog, step: StepId) -> String {
    let (layout, mut text) = (facts.layout, String::new());
    let name = layout.names.of(Named::Step, layout.design.steps[step].name);
    let owner = if step == layout.top { String::new() } else { format!(" of {name}") };
    let own = stackup(facts, catalog.stackups.of(step));
    // Altium names a panel's layers a little otherwise than its board's.
    let unnamed = |rows: &Rows| Rows::from_iter(rows.iter().map(|row| row[1..].to_vec()));
    if unnamed(&own) != unnamed(&stackup(facts, facts.stackup)) {
        text += &section(&format!("Stack-up{owner}"), own);
    }
    let mut zones: Vec<_> = catalog.stackups.zones(step).collect();
    zones.sort_by_key(|(zone, _)| &zone.name);
    let mut alike: Vec<(Rows, Vec<&str>)> = Vec::new();
    for (zone, layers) in zones {
        let rows = stackup(facts, layers);
        match alike.last_mut().filter(|(last, _)| *last == rows) {
            Some((_, names)) => names.push(&zone.name),
            None => alike.push((rows, vec![&zone.name])),
        }
    }
    for (rows, names) in alike {
        text += &section(&format!("Stack-up of zone {}{owner}", names.join(", ")), rows);
    }
    text
}

fn board(facts: &Facts) -> Rows {
    let layout = facts.layout;
    let stated = |text: Option<String>| text.filter(|text| !text.is_empty()).unwrap_or_else(|| NOT_STATED.into());
    let mut rows = vec![
        ("Size", stated(facts.size_mm.map(|size| format!("{} x {}", rounded(size.x), rounded(size.y))))),
        ("Copper layers", layout.layers.len().to_string()),
        ("Thickness", stated(facts.thickness_mm.map(|thickness| rounded(thickness).to_string()))),
        ("Finish", stated(Some(facts.stackup.finish.clone()))),
    ];
    // The copies of one step lie together.
    for copies in layout.copies.chunk_by(|a, b| a.step == b.step).filter(|copies| copies[0].step != layout.top) {
        let name = layout.names.of(Named::Step, layout.design.steps[copies[0].step].name);
        let note = match copies.iter().filter(|copy| copy.facing() == Facing::Down).count() {
            0 => String::new(),
            turned => format!(", {turned} face down: the panel's top shows their bottom"),
        };
        rows.push(("On the panel", format!("{} x {name}{note}", copies.len())));
    }
    rows.into_iter().map(|(what, value)| vec![what.to_owned(), value]).collect()
}

/// What the board has or needs, but no file shows. Whoever builds it has not seen the command's warnings.
fn missing(facts: &Facts) -> Rows {
    let (layout, mut lacks) = (facts.layout, Vec::new());
    if facts.size_mm.is_none() {
        lacks.push("The outline".to_owned());
    }
    let has_film = |purpose, side: Option<Side>| {
        facts.films.iter().any(|film| film.purpose == purpose && (side.is_none() || film.side == side))
    };
    for number in (1..=layout.layers.len() as u32).filter(|&number| !has_film(Purpose::Copper(number), None)) {
        lacks.push(format!("Copper layer {number}"));
    }
    for side in [Side::Top, Side::Bottom] {
        let is_mask = |level: &Level| level.function == Function::SolderMask && level.side == Some(side);
        if layout.design.levels.iter().any(is_mask) && !has_film(Purpose::Mask, Some(side)) {
            lacks.push(format!("The openings of the {} solder mask", side.as_str()));
        }
    }
    lacks.into_iter().map(|lack| vec![lack]).collect()
}

fn stackup(facts: &Facts, stackup: &Stackup) -> Rows {
    let number = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    let rows = stackup.layers.iter().map(|layer| {
        vec![
            facts.layout.names.of_text(Named::Layer, &layer.name).to_owned(),
            layer.kind.as_str().to_owned(),
            number(facts.thickness_of(layer)),
            [&layer.material, &layer.colour].map(String::as_str).join(" ").trim().to_owned(),
            number(layer.dielectric_constant.filter(|_| insulates(layer))),
        ]
    });
    headed(&["Layer", "Kind", "Thickness", "Material", "Dk"], rows.collect())
}

fn tools(drills: &[DrillFile]) -> Rows {
    let mut rows = Vec::new();
    for file in drills {
        for ((tool, work), number) in file.tools.iter().zip(1..) {
            rows.push(vec![
                file.name.clone(),
                format!("T{number:02}"),
                tool.diameter.to_string(),
                tool.usage.as_str().to_owned(),
                work.holes.len().to_string(),
                work.routes.len().to_string(),
            ]);
        }
    }
    headed(&["File", "Tool", "Diameter", "Use", "Holes", "Routes"], rows)
}

/// The fabricator lays these in, not the assembler.
fn embedded_parts(layout: &Layout) -> Rows {
    let (design, mut rows) = (layout.design, Vec::new());
    for copy in &layout.copies {
        let mut parts: Vec<_> = design.steps[copy.step].components.iter().filter(|part| part.embedded).collect();
        parts.sort_by_key(|part| Natural(&design.names[part.ref_des]));
        for part in parts.into_iter().filter(|part| part.populated) {
            let placement = part.placement.then(copy.placement);
            let (x, y) = Fixed::point(design, placement.at);
            rows.push(vec![
                format!("{}{}", copy.prefix, layout.names.of(Named::Part, part.ref_des)),
                part.level.map_or("", |level| layout.level_name(level)).to_owned(),
                x.to_string(),
                y.to_string(),
                Fixed::angle(placement.rotation, 360).to_string(),
                if placement.mirror { "yes" } else { "no" }.to_owned(),
            ]);
        }
    }
    headed(&["Part", "Layer", "X", "Y", "Rotation", "Then mirrored"], rows)
}

fn headed(headings: &[&str], mut rows: Rows) -> Rows {
    if !rows.is_empty() {
        rows.insert(0, headings.iter().map(|&heading| heading.to_owned()).collect());
    }
    rows
}

/// A title over aligned columns; nothing if there are no rows.
fn section(title: &str, rows: Rows) -> String {
    /// One long name must not push every other row out to its width.
    const WIDEST_COLUMN: usize = 100;
    let Some(first) = rows.first() else { return String::new() };
    let width_of = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..first.len()).map(|column| width_of(column).min(WIDEST_COLUMN)).collect();
    let mut text = format!("\n{}\n", printable(title));
    for row in &rows {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("  {:width$}", printable(cell)));
        text += cells.collect::<String>().trim_end();
        text.push('\n');
    }
    text
}
