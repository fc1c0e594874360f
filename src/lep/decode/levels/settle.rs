//! What only the finished design tells of a foreign file's levels.

use crate::lep::decode::output::Output;
use crate::lep::{Design, Function, LevelId};

pub fn settle_levels(out: &mut Output) {
    // One of our files that another system has passed on still refers to its levels by their places.
    if out.design.names.find("ipc2581:format").is_some() {
        return;
    }
    let mut is_used = vec![false; out.design.levels.len()];
    for level in levels_of_shapes_and_parts(&mut out.design) {
        is_used[level.index()] = true;
    }
    find_drill_levels(&is_used, &mut out.design);
    drop_generic_levels(&is_used, out);
}

/// A level without a function that holds holes and nothing else is for holes.
fn find_drill_levels(is_used: &[bool], design: &mut Design) {
    for hole in design.padstacks.iter().flat_map(|padstack| &padstack.holes) {
        let level = &mut design.levels[hole.level];
        if level.function == Function::Undefined && level.layer == 0 && !is_used[hole.level.index()] {
            level.function = Function::DrilledHoles;
        }
    }
}

/// A generic level is no layer: what it held is on its specific ones by now.
fn drop_generic_levels(is_used: &[bool], out: &mut Output) {
    let mut stays: Vec<_> =
        out.design.levels.ids().map(|id| is_used[id.index()] || out.specific_levels(id).is_empty()).collect();
    let design = &mut out.design;
    for hole in design.padstacks.iter().flat_map(|padstack| &padstack.holes) {
        stays[hole.level.index()] = true;
    }
    let (old, mut new_ids) = (std::mem::take(&mut design.levels), Vec::new());
    for (level, stays) in old.iter().zip(stays) {
        new_ids.push(LevelId::new(design.levels.len()));
        if stays {
            design.levels.push(level.clone());
        }
    }
    for level in levels_of_shapes_and_parts(design) {
        *level = new_ids[level.index()];
    }
    for hole in design.padstacks.iter_mut().flat_map(|padstack| &mut padstack.holes) {
        hole.level = new_ids[hole.level.index()];
    }
}

fn levels_of_shapes_and_parts(design: &mut Design) -> impl Iterator<Item = &mut LevelId> {
    let figures = design.figures.iter_mut().flat_map(|figure| &mut figure.items);
    let lands = design.padstacks.iter_mut().flat_map(|padstack| &mut padstack.lands);
    let drawings = design.packages.iter_mut().flat_map(|package| &mut package.items);
    let of_steps = design.steps.iter_mut().flat_map(|step| {
        let of_parts = step.components.iter_mut().map(|part| &mut part.level);
        step.items.iter_mut().map(|item| &mut item.level).chain(of_parts)
    });
    figures.chain(lands).chain(drawings).map(|item| &mut item.level).chain(of_steps).flatten()
}
