//! Which conductors touch.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::conductors::{Conductor, Conductors, Form, Node, Terminal};
use crate::check::body::{Body, Placed};
use crate::check::boxes::Boxes;
use crate::geometry::{Point, Tolerance};
use crate::lep::{Shape, SiteId};
use crate::limits;

/// Two nodes that touch, and where.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub nodes: [usize; 2],
    pub layer: u32,
    pub at: Point,
    /// Their indices among the layer's conductors; none for a pin and its lands.
    pub conductors: Option<[usize; 2]>,
}

/// Disjoint sets of numbers.
#[derive(Clone)]
pub struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The least member of the set that holds `member`.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// The nodes that touch and are on the same net, or both on none.
    pub alike: Sets,
    /// Every other contact.
    pub mixed: Vec<Contact>,
    /// On how many layers each site touches copper that is not its own.
    pub reached: FxHashMap<SiteId, u32>,
}

impl Graph {
    /// `None` if there is too much copper, or it is heaped too deep, to compare in reasonable time.
    pub fn of(conductors: &Conductors<'_>, tolerance: Tolerance) -> Option<Self> {
        let total = AtomicUsize::new(0);
        let of_layer = |(&number, on_layer): (_, &Vec<_>)| {
            let layer = Layer::of(on_layer, tolerance);
            let total = total.fetch_add(layer.pieces.len(), Ordering::Relaxed) + layer.pieces.len();
            (total < limits::COPPER_PIECES).then(|| layer.graph(number, tolerance))?
        };
        let layers: Vec<_> = conductors.layers.par_iter().map(of_layer).collect::<Option<_>>()?;
        let count = conductors.links.len() + layers.iter().map(|(graph, _)| graph.nodes.len()).sum::<usize>();
        let mut all = Self {
            nodes: conductors.links.clone(),
            alike: Sets::new(count),
            mixed: Vec::new(),
            reached: FxHashMap::default(),
        };
        for (mut graph, links) in layers {
            let first = all.nodes.len();
            all.nodes.extend(&graph.nodes);
            graph.sites_reached().into_iter().for_each(|site| *all.reached.entry(site).or_default() += 1);
            for (node, link) in links.into_iter().enumerate() {
                all.alike.join(first + node, first + graph.alike.find(node));
                all.alike.join(first + node, link.unwrap_or(first + node));
            }
            all.mixed.extend(graph.mixed.iter().map(|&c| Contact { nodes: c.nodes.map(|node| first + node), ..c }));
        }
        for terminal in &conductors.terminals {
            if let Some(lands) = terminal.lands {
                let Terminal { node, layer, at, .. } = *terminal;
                all.add(Contact { nodes: [node, lands], layer, at, conductors: None });
            }
        }
        Some(all)
    }

    /// Of one layer's graph: the sites that touch other copper.
    fn sites_reached(&mut self) -> FxHashSet<SiteId> {
        let alike = (0..self.nodes.len()).map(|node| [node, self.alike.find(node)]);
        let sites = alike
            .chain(self.mixed.iter().map(|contact| contact.nodes))
            .map(|pair| pair.map(|node| self.nodes[node].part.site()));
        sites.filter(|[a, b]| a != b).flatten().flatten().collect()
    }

    fn add(&mut self, contact: Contact) {
        let [a, b] = contact.nodes;
        if self.nodes[a].net == self.nodes[b].net { self.alike.join(a, b) } else { self.mixed.push(contact) }
    }
}

/// One layer's conductors as connected pieces.
struct Layer<'a> {
    conductors: &'a [Conductor<'a>],
    bodies: Vec<Body>,
    /// The indices of each piece's conductor and body.
    pieces: Vec<(usize, usize)>,
}

impl<'a> Layer<'a> {
    fn of(conductors: &'a [Conductor<'a>], tolerance: Tolerance) -> Self {
        let (mut bodies, mut pieces) = (Vec::new(), Vec::new());
        // Every instance of a padstack or figure shows the very same shapes.
        let mut known: FxHashMap<*const Shape, Range<usize>> = FxHashMap::default();
        for (index, conductor) in conductors.iter().enumerate() {
            let mut store = || {
                let first = bodies.len();
                bodies.extend(conductor.form.bodies(tolerance));
                first..bodies.len()
            };
            let range = match conductor.form {
                Form::Shape(shape) => known.entry(shape).or_insert_with(store).clone(),
                Form::Inside(..) | Form::Disc(_) => store(),
            };
            pieces.extend(range.map(|body| (index, body)).take(limits::COPPER_PIECES - pieces.len()));
        }
        Self { conductors, bodies, pieces }
    }

    fn conductor(&self, piece: usize) -> &Conductor<'a> {
        &self.conductors[self.pieces[piece].0]
    }

    fn placed(&self, piece: usize) -> Placed<'_> {
        Placed { body: &self.bodies[self.pieces[piece].1], placement: self.conductor(piece).placement }
    }

    /// The layer's own graph, and each node's link.
    fn graph(&self, layer: u32, tolerance: Tolerance) -> Option<(Graph, Vec<Option<usize>>)> {
        let count = self.pieces.len();
        // Two flattened arcs that touch can each have strayed by a chord's tolerance.
        let gap = 2.0 * tolerance.chord;
        let bounds: Vec<_> = (0..count).map(|piece| self.placed(piece).bounds()).collect();
        let boxes = Boxes::new(&bounds);
        let nodes = (0..count).map(|piece| self.conductor(piece).node).collect();
        let mut graph = Graph { nodes, alike: Sets::new(count), mixed: Vec::new(), reached: FxHashMap::default() };
        let mut budget = limits::NEIGHBOURS * count.max(limits::FEWEST_PIECES);
        for (a, own) in bounds.iter().enumerate() {
            let near = boxes.meeting(own.grown(gap));
            budget = budget.checked_sub(near.len())?;
            for b in near {
                if a < b
                    && may_join(self.conductor(a), self.conductor(b))
                    && graph.alike.find(a) != graph.alike.find(b)
                    && let Some(at) = self.placed(a).contact(self.placed(b), gap)
                {
                    let conductors = Some([self.pieces[a].0, self.pieces[b].0]);
                    graph.add(Contact { nodes: [a, b], layer, at, conductors });
                }
            }
            if graph.mixed.len() >= limits::COPPER_PIECES {
                return None;
            }
        }
        graph.mixed.sort_by_key(|contact| contact.nodes);
        Some((graph, (0..count).map(|piece| self.conductor(piece).link).collect()))
    }
}

fn may_join(a: &Conductor<'_>, b: &Conductor<'_>) -> bool {
    !(a.own_net_only || b.own_net_only) || (a.node.net.is_some() && a.node.net == b.node.net)
}
