//! The numbers by which notes refer to objects, so that a name has one home and can be changed there.

use rustc_hash::FxHashMap;

use crate::ipc::{Attr, NO_NET, Tag};
use crate::lep::{LevelId, NetId};
use crate::names::{Name, Names};

/// Stands for an object in the notes of others.
pub type Key = i32;

/// The kinds of object that have keys. A layer's key is its level number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    Layer,
    Step,
    Component,
    Net,
}

impl Referent {
    /// What this attribute of this element names.
    pub fn of(tag: Tag, attr: Attr) -> Option<Self> {
        match (tag, attr) {
            (Tag::Layer | Tag::LayerRef, Attr::Name) => Some(Self::Layer),
            (_, Attr::LayerRef | Attr::SecondaryLayerRef | Attr::LayerRefTopside | Attr::LayerOrGroupRef) => {
                Some(Self::Layer)
            }
            (_, Attr::FromLayer | Attr::ToLayer | Attr::StartCutLayer | Attr::LayerId) => Some(Self::Layer),
            (Tag::StepRef, Attr::Name) | (_, Attr::StepRef) => Some(Self::Step),
            (Tag::RefDes, Attr::Name) | (Tag::Component, Attr::RefDes) | (_, Attr::ComponentRef) => {
                Some(Self::Component)
            }
            (Tag::WireBond | Tag::ComponentPad | Tag::ConnectorMate, Attr::CompRef) => Some(Self::Component),
            (Tag::PhyNet | Tag::NetRef | Tag::LogicalNet, Attr::Name) | (_, Attr::Net) => Some(Self::Net),
            _ => None,
        }
    }
}

/// What each name of the source stands for, as far as the conversion has come.
#[derive(Default)]
pub struct Keys {
    layers: FxHashMap<Name, Key>,
    steps: FxHashMap<Name, Key>,
    /// The first component of each designator in any step, which is the one that the BOM means.
    components: FxHashMap<Name, Key>,
    /// Inside a step, its own components and nets are meant.
    step: Option<StepKeys>,
    last_component: Key,
    last_net: Key,
    no_net: Option<Name>,
}

#[derive(Default)]
struct StepKeys {
    components: FxHashMap<Name, Key>,
    nets_by_name: FxHashMap<Name, NetId>,
    /// Each net's name, and its key if a note refers to it.
    nets: Vec<(Name, Option<Key>)>,
}

impl Keys {
    pub fn new(source: &Names) -> Self {
        Self { no_net: source.find(NO_NET), ..Self::default() }
    }

    pub fn of_level(level: LevelId) -> Key {
        level.index() as Key + 1
    }

    pub(super) fn find(&mut self, referent: Referent, name: Name) -> Option<Key> {
        match referent {
            Referent::Layer => self.layers.get(&name).copied(),
            Referent::Step => self.step(name),
            Referent::Component => {
                let components = self.step.as_ref().map_or(&self.components, |step| &step.components);
                components.get(&name).copied()
            }
            Referent::Net => self.net_named(name).and_then(|net| self.of_net(net)),
        }
    }

    pub fn add_layer(&mut self, name: Name, level: LevelId) {
        self.layers.insert(name, Self::of_level(level));
    }

    /// Of two steps with one name, the first is meant.
    pub fn add_step(&mut self, name: Name, key: Key) {
        self.steps.entry(name).or_insert(key);
    }

    pub fn step(&self, name: Name) -> Option<Key> {
        self.steps.get(&name).copied()
    }

    pub fn enter_step(&mut self) {
        self.step = Some(StepKeys::default());
    }

    /// Returns the step's nets, in the order of their ids, each with its key if it needs one.
    pub fn leave_step(&mut self) -> Vec<(Name, Option<Key>)> {
        self.step.take().map(|step| step.nets).unwrap_or_default()
    }

    /// Gives the next component its key.
    pub fn add_component(&mut self, ref_des: Name) -> Key {
        self.last_component += 1;
        if !ref_des.is_empty() {
            self.components.entry(ref_des).or_insert(self.last_component);
            if let Some(step) = &mut self.step {
                step.components.entry(ref_des).or_insert(self.last_component);
            }
        }
        self.last_component
    }

    /// The step's net of this name. To name a net is all that it takes to declare one.
    pub fn net_named(&mut self, name: Name) -> Option<NetId> {
        let step = self.step.as_mut()?;
        if name.is_empty() || Some(name) == self.no_net {
            return None;
        }
        let net = step.nets_by_name.entry(name).or_insert_with(|| {
            step.nets.push((name, None));
            NetId::new(step.nets.len() - 1)
        });
        Some(*net)
    }

    /// The key of one of the step's nets, which gets one when it is first asked for.
    pub fn of_net(&mut self, net: NetId) -> Option<Key> {
        let key = &mut self.step.as_mut()?.nets[net.index()].1;
        if key.is_none() {
            self.last_net += 1;
            *key = Some(self.last_net);
        }
        *key
    }
}
