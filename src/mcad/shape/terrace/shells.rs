//! Sorts facets into closed shells, and shells into solids.

use rustc_hash::FxHashMap;

use super::facets::{Boundary, Cap};
use super::first_around;
use crate::mcad::shape::solid::{Edge, Facet, Solid};

/// `None` unless every shell is closed.
pub fn solids(mut boundary: Boundary) -> Option<Vec<Solid>> {
    let (count, shell_of) = connected(&boundary)?;
    // The highest face of an outer shell faces up. That of a void is its ceiling.
    let mut highest = vec![None; count];
    for cap in &boundary.caps {
        highest[shell_of[cap.facet]] = Some(cap);
    }
    let highest: Vec<&Cap> = highest.into_iter().collect::<Option<_>>()?;
    let (outers, voids): (Vec<_>, Vec<_>) = (0..count).partition(|&shell| highest[shell].faces_up);
    let mut voids_in = vec![Vec::new(); count];
    for level in 0..=boundary.caps.last().map_or(0, |cap| cap.level) {
        let voids: Vec<_> = voids.iter().copied().filter(|&void| highest[void].level == level).collect();
        if voids.is_empty() {
            continue;
        }
        // The way up from a ceiling leads through the void's own solid, and leaves it by a face of its outer shell.
        let above = boundary.caps.iter().filter(|cap| cap.level > level && highest[shell_of[cap.facet]].faces_up);
        let points: Vec<_> = voids.iter().map(|&void| highest[void].inner_point).collect();
        let owners = first_around(&points, above.map(|cap| (shell_of[cap.facet], cap.polygon.clone())));
        for (void, owner) in voids.into_iter().zip(owners) {
            voids_in[owner?].push(void);
        }
    }
    let mut shells = vec![Vec::new(); count];
    for (facet, shell) in std::mem::take(&mut boundary.facets).into_iter().zip(shell_of) {
        shells[shell].push(facet);
    }
    let solid = |outer: usize| {
        let own = std::iter::once(&outer).chain(&voids_in[outer]);
        renumbered(own.map(|&shell| std::mem::take(&mut shells[shell])).collect(), &boundary)
    };
    Some(outers.into_iter().map(solid).collect())
}

/// The number of shells and that of each facet's, if each edge is used once each way.
fn connected(boundary: &Boundary) -> Option<(usize, Vec<usize>)> {
    let mut users = vec![[None; 2]; boundary.edges.len()];
    for (number, facet) in boundary.facets.iter().enumerate() {
        for &(edge, agrees) in facet.loops.iter().flatten() {
            if users[edge as usize][usize::from(agrees)].replace(number).is_some() {
                return None;
            }
        }
    }
    let (mut count, mut shell_of) = (0, vec![None; boundary.facets.len()]);
    for first in 0..shell_of.len() {
        if shell_of[first].is_some() {
            continue;
        }
        let mut pending = vec![first];
        while let Some(facet) = pending.pop() {
            if shell_of[facet].replace(count).is_none() {
                for &(edge, agrees) in boundary.facets[facet].loops.iter().flatten() {
                    pending.push(users[edge as usize][usize::from(!agrees)]?);
                }
            }
        }
        count += 1;
    }
    Some((count, shell_of.into_iter().flatten().collect()))
}

/// A solid that holds only its own edges and vertices.
fn renumbered(mut shells: Vec<Vec<Facet>>, boundary: &Boundary) -> Solid {
    let mut solid = Solid::default();
    let (mut edges, mut vertices) = (FxHashMap::default(), FxHashMap::default());
    for (number, _) in shells.iter_mut().flatten().flat_map(|facet| &mut facet.loops).flatten() {
        let edge = boundary.edges[*number as usize];
        *number = *edges.entry(*number).or_insert_with(|| {
            let ends = edge.ends.map(|end| {
                *vertices.entry(end).or_insert_with(|| {
                    solid.vertices.push(boundary.vertices[end as usize]);
                    solid.vertices.len() as u32 - 1
                })
            });
            solid.edges.push(Edge { ends, ..edge });
            solid.edges.len() as u32 - 1
        });
    }
    Solid { shells, ..solid }
}
