//! Which net is which, judged by its pins, and which pins went to another.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::parts::Part;
use super::{Board, Difference, DifferenceKind as Kind, Pairing};
use crate::geometry::Point;
use crate::lep::NetId;

/// How exporters begin the names that they make up for pins that lead nowhere.
const UNCONNECTED: [&str; 2] = ["Unused_", "unconnected-"];

/// A pin of a part that both boards have.
struct Terminal<'a> {
    part: &'a str,
    number: &'a str,
    at: Point,
    /// Its nets on each board: more than one only where pins share a number.
    nets: [BTreeSet<NetId>; 2],
}

fn name(board: Board<'_>, id: NetId) -> &str {
    board.name(board.step.nets[id].name)
}

pub(super) fn compare(boards: [Board; 2], parts: &[(Part, Part)], found: &mut Vec<Difference>) {
    let real = boards.map(real_nets);
    let terminals = terminals(parts, &real);
    let nets = pair(boards, real, &terminals);
    for names in nets.pairs.iter().map(|&(old, new)| [name(boards[0], old), name(boards[1], new)]) {
        found.extend(Difference::new(Kind::NetRenamed, names[1]).between(names.map(Some)));
    }
    for (side, kind) in [Kind::NetRemoved, Kind::NetAdded].into_iter().enumerate() {
        found.extend(nets.single[side].iter().map(|&id| Difference::new(kind, name(boards[side], id))));
    }

    let successors: FxHashMap<_, _> = nets.pairs.into_iter().collect();
    for Terminal { part, number, at, nets } in terminals {
        let expected: Option<BTreeSet<_>> = nets[0].iter().map(|old| successors.get(old).copied()).collect();
        if expected.as_ref() != Some(&nets[1]) {
            let [before, after] = [0, 1].map(|side| {
                let names: BTreeSet<_> = nets[side].iter().map(|&id| name(boards[side], id)).collect();
                (!names.is_empty()).then(|| Vec::from_iter(names).join(", "))
            });
            found.push(Difference {
                before,
                after,
                ..Difference::new(Kind::PinNetChanged, format!("{part}.{number}")).at(at)
            });
        }
    }
}

/// Every net but those made up for one unconnected pin.
fn real_nets(board: Board) -> BTreeSet<NetId> {
    let mut pins = vec![BTreeSet::new(); board.step.nets.len()];
    for component in board.step.components.iter() {
        for (pin, defined) in component.pins.iter().zip(&board.design.packages[component.package].pins) {
            if let Some(net) = pin.net {
                pins[net.index()].insert((component.ref_des, defined.number));
            }
        }
    }
    let made_up = |id: NetId| UNCONNECTED.iter().any(|prefix| name(board, id).starts_with(prefix));
    board.step.nets.ids().filter(|&id| pins[id.index()].len() > 1 || !made_up(id)).collect()
}

fn terminals<'a>(parts: &[(Part<'a>, Part<'a>)], real: &[BTreeSet<NetId>; 2]) -> Vec<Terminal<'a>> {
    let mut terminals = Vec::new();
    for &(old, new) in parts {
        let mut by_number = BTreeMap::new();
        for (side, part) in [(1, new), (0, old)] {
            for (number, pin) in part.pins() {
                let fresh =
                    || Terminal { part: new.name(), number, at: part.board.mm(pin.at), nets: Default::default() };
                let terminal = by_number.entry(number).or_insert_with(fresh);
                terminal.nets[side].extend(pin.net.filter(|net| real[side].contains(net)));
            }
        }
        terminals.extend(by_number.into_values());
    }
    terminals
}

fn pair(boards: [Board; 2], [before, after]: [BTreeSet<NetId>; 2], terminals: &[Terminal]) -> Pairing<NetId> {
    let members = [0, 1].map(|side| {
        let mut members = vec![Vec::new(); boards[side].step.nets.len()];
        for (index, terminal) in terminals.iter().enumerate() {
            terminal.nets[side].iter().for_each(|net| members[net.index()].push(index));
        }
        members
    });
    let pins = |side: usize, id: NetId| &members[side][id.index()];
    let mut nets = Pairing::new(before, after);
    nets.by_key(|side, id| Some((name(boards[side], id), pins(side, id))));
    // One shared pin is weaker evidence than a shared name; two are stronger.
    nets.by_key(|side, id| Some(pins(side, id)).filter(|pins| pins.len() > 1));
    nets.by_key(|side, id| Some(name(boards[side], id)));

    // What is left is one net, renamed, if the two have most of their pins in common.
    let waiting: FxHashMap<_, _> = nets.single[1].iter().enumerate().map(|(index, &id)| (id, index)).collect();
    nets.by_choice(|old, _| {
        let mut shared = BTreeMap::<NetId, usize>::new();
        let successors = pins(0, old).iter().flat_map(|&index| &terminals[index].nets[1]);
        successors.for_each(|&new| *shared.entry(new).or_default() += 1);
        let most = |&(new, count): &(NetId, usize)| 2 * count > pins(0, old).len().max(pins(1, new).len());
        shared.into_iter().filter(most).find_map(|(new, _)| waiting.get(&new).copied())
    });
    nets
}
