//! The physical layers of a file from another system, numbered as the model has them: copper only, from the top.

use std::collections::BTreeSet;

use super::Decoder;
use crate::iges::Kind;
use crate::lep::{Function, Level, Side};
use crate::warning::{Position, WarningKind};

fn conducts(level: &Level) -> bool {
    matches!(level.function, Function::Signal | Function::Power | Function::Ground)
}

fn may_be_copper(level: &Level) -> bool {
    Level { layer: 1, ..level.clone() }.is_copper()
}

impl Decoder<'_> {
    pub(super) fn survey_layers(&mut self) {
        if !self.source.has_layers {
            return self.infer_copper();
        }
        self.number_copper_only();
        let design = &self.out.design;
        for level in design.levels.iter().filter(|level| conducts(level) && level.layer == 0) {
            let subject =
                format_args!("the physical layer of level {:?} (it is not copper)", &design.names[level.name]);
            self.out.warnings.add(WarningKind::MissingValue, Position::File, subject);
        }
    }

    /// A hole's first and last layer in the file's numbers, as the copper layers between them.
    pub(super) fn copper_span(&self, [first, last]: [u32; 2]) -> [u32; 2] {
        let others = |below: u32| self.source.other_layers.partition_point(|&other| other < below) as u32;
        [first - others(first), last - others(last.saturating_add(1))]
    }

    /// Some maps count masks and dielectrics among the physical layers.
    fn number_copper_only(&mut self) {
        let levels = &self.out.design.levels;
        let copper: BTreeSet<_> = levels.iter().filter(|level| level.is_copper()).map(|level| level.layer).collect();
        let others: BTreeSet<_> =
            levels.iter().map(|level| level.layer).filter(|layer| *layer > 0 && !copper.contains(layer)).collect();
        if others.is_empty() {
            return;
        }
        self.source.other_layers = others.iter().copied().collect();
        for id in self.out.design.levels.ids() {
            let stated = self.out.design.levels[id].layer;
            let layer = if others.contains(&stated) { 0 } else { self.copper_span([stated; 2])[0] };
            self.out.design.levels[id].layer = layer;
        }
        let subject = "physical layer numbers that count masks or dielectrics, by those of the copper alone";
        self.out.warnings.add(WarningKind::Approximated, Position::File, subject);
    }

    /// The level numbers that the joins of all flows lie on.
    fn levels_of_joins(&mut self) -> BTreeSet<i32> {
        let joins: BTreeSet<_> = self.source.flows.iter().flat_map(|&flow| self.entity(flow).joins()).collect();
        let (file, mut fields) = (self.file, BTreeSet::new());
        for join in joins.into_iter().filter_map(|join| file.get(join)).filter(|join| join.kind != Kind::CONNECT_POINT)
        {
            fields.insert(self.own_level(join));
            if join.kind == Kind::COMPOSITE_CURVE {
                fields.extend(self.runs(join).into_iter().filter_map(|run| run.traits.level));
            }
        }
        fields.into_iter().flat_map(|field| self.level_numbers(field)).collect()
    }

    /// The levels that carry joins or are said to conduct are the copper: top, then inner ones in the
    /// order of their numbers, then bottom.
    fn infer_copper(&mut self) {
        let mut numbers = self.levels_of_joins();
        let conducting = self.source.levels.iter().filter(|&(_, &id)| conducts(&self.out.design.levels[id]));
        numbers.extend(conducting.map(|(&number, _)| number));
        if numbers.len() > 1 {
            // Level 0 is then where instances that defer are left.
            numbers.remove(&0);
        }
        let mut copper: Vec<_> = numbers.into_iter().map(|number| self.out.numbered_level(number)).collect();
        let levels = &mut self.out.design.levels;
        // A level of pads is part of the layer that its suffix names.
        let names_layer = |level: &Level| level.side.is_some() || level.layer > 0;
        let stacked: BTreeSet<_> = copper.iter().copied().collect();
        let is_part = |level: &Level| names_layer(level) && level.function != Function::Undefined;
        copper.extend(levels.ids().filter(|id| !stacked.contains(id) && is_part(&levels[*id])));
        copper.retain(|&id| may_be_copper(&levels[id]));
        let place = |level: &Level| match level.side {
            Some(Side::Top) => (0, 0),
            None if level.layer == 1 => (0, 0),
            None => (1, level.layer),
            Some(Side::Bottom) => (2, 0),
        };
        copper.sort_by_key(|&id| place(&levels[id]));
        let layers = copper.chunk_by(|&a, &b| names_layer(&levels[a]) && place(&levels[a]) == place(&levels[b]));
        let layers: Vec<_> = layers.collect();
        levels.iter_mut().for_each(|level| level.layer = 0);
        for (ids, layer) in layers.iter().zip(1..) {
            let outer = if layer == 1 { Some(Side::Top) } else { (layer == layers.len()).then_some(Side::Bottom) };
            for &id in *ids {
                let level = &mut levels[id];
                (level.layer, level.side) = (layer as u32, level.side.or(outer));
                if level.function == Function::Undefined {
                    level.function = Function::Signal;
                }
            }
        }
        if !copper.is_empty() {
            let subject =
                "no map gives physical layers, so the levels that conduct are stacked in the order of their numbers";
            self.out.warnings.add(WarningKind::MissingValue, Position::File, subject);
        }
    }
}
