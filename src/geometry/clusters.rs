//! Which rings can meet, judged by boxes. What is found leaves the index, so that even a heap of
//! rings in one place takes linear time.

use super::{Bounds, BoxIndex, Ring};

/// Edges that are passed over at once if nothing is near them.
const RUN: usize = 8;

/// For each ring, whether it is a candidate whose box no edge of another ring meets. It may still
/// lie within one.
pub fn solitary<'a>(
    boxes: &[Bounds],
    ring: impl Fn(usize) -> &'a Ring,
    is_candidate: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut is_solitary: Vec<_> = (0..boxes.len()).map(is_candidate).collect();
    let mut index = BoxIndex::new(boxes.iter().copied().enumerate().filter(|&(n, _)| is_solitary[n]));
    for (own, &bounds) in boxes.iter().enumerate() {
        if index.meeting(bounds).all(|other| other == own) {
            continue;
        }
        let ring = ring(own);
        for start in (0..ring.len()).step_by(RUN) {
            let corners = || (start..=ring.len().min(start + RUN)).map(|n| ring[n % ring.len()]);
            if index.meeting(Bounds::of(corners())).next().is_some() {
                for (from, to) in corners().zip(corners().skip(1)) {
                    index.take_meeting(Bounds::of([from, to]), |met| is_solitary[met] = false);
                }
            }
        }
    }
    is_solitary
}

/// The `members` in groups, such that boxes of different groups do not meet. Each group is in order.
pub fn clusters(boxes: &[Bounds], members: &[usize]) -> Vec<Vec<usize>> {
    let mut index = BoxIndex::new(members.iter().map(|&n| (n, boxes[n])));
    let (mut is_placed, mut clusters) = (vec![false; boxes.len()], Vec::new());
    for &seed in members {
        if std::mem::replace(&mut is_placed[seed], true) {
            continue;
        }
        let (mut cluster, mut next) = (vec![seed], 0);
        while let Some(&member) = cluster.get(next) {
            index.take_meeting(boxes[member], |met| {
                cluster.extend((!std::mem::replace(&mut is_placed[met], true)).then_some(met))
            });
            next += 1;
        }
        cluster.sort_unstable();
        clusters.push(cluster);
    }
    clusters
}
