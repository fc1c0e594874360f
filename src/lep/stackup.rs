//! What a step is built of, from top to bottom. Lengths are in the design's unit.

use super::{Design, Id, LevelId, Side, StepId, Table};
use crate::geometry::Path;
use crate::warning::{Position, Warning, WarningKind, Warnings};

pub type StackupId = Id<Stackup>;

/// Thicknesses in millimetres for a source that states none: the commonest board, one-ounce foil and one prepreg.
const USUAL_BOARD_MM: f64 = 1.6;
const USUAL_COPPER_MM: f64 = 0.035;
const USUAL_DIELECTRIC_MM: f64 = 0.1;

/// The stack-ups of a design, resolved once so that no tool guesses at thickness or order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stackups {
    /// Those that a step or zone has.
    pub all: Table<Stackup>,
    /// One for each step of the design.
    pub constructions: Vec<Construction>,
    /// What was guessed or is contradictory. A tool whose output depends on a stack-up passes these on.
    pub warnings: Vec<Warning>,
}

impl Stackups {
    /// Gives every step of a design the same stack-up.
    #[cfg(test)]
    pub fn uniform(design: &Design, stackup: Stackup) -> Self {
        let mut all = Table::default();
        let construction = Construction { stackup: all.push(stackup), zones: Vec::new() };
        Self { all, constructions: vec![construction; design.steps.len()], warnings: Vec::new() }
    }

    pub fn of(&self, step: StepId) -> &Stackup {
        static NONE: Stackup =
            Stackup { name: String::new(), thickness: None, finish: String::new(), layers: Vec::new() };
        self.constructions.get(step.index()).map_or(&NONE, |construction| &self.all[construction.stackup])
    }

    pub fn zones(&self, step: StepId) -> impl Iterator<Item = (&Zone, &Stackup)> {
        let zones = self.constructions.get(step.index()).into_iter().flat_map(|construction| &construction.zones);
        zones.map(|zone| (zone, &self.all[zone.stackup]))
    }
}

/// How one step is built.
#[derive(Clone, Debug, PartialEq)]
pub struct Construction {
    /// That of the whole step, or of whatever no zone covers.
    pub stackup: StackupId,
    pub zones: Vec<Zone>,
}

/// A part of a rigid-flex board that has a stack-up of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    pub name: String,
    /// Closed curves in the step's coordinates, which combine even-odd.
    pub outline: Vec<Path>,
    pub stackup: StackupId,
}

/// A stack-up with its groups expanded. What the source does not state is missing: see [`Self::completed`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stackup {
    /// May be empty. If the source has no stack-up, the layers are just the design's copper.
    pub name: String,
    /// The finished thickness, above zero: as stated, else the sum of the layers if each states its own.
    pub thickness: Option<f64>,
    /// The surface finish as the source names it, or empty.
    pub finish: String,
    /// From the top. Drawings and other layers that are no material are left out.
    pub layers: Vec<StackupLayer>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StackupLayer {
    pub name: String,
    pub kind: LayerKind,
    /// Whether it is a cured core or a flexible base, on which the copper is laid, and not prepreg.
    pub is_core: bool,
    /// The level that holds its artwork. Copper always has one.
    pub level: Option<LevelId>,
    /// Which face it is on, if it is outer copper or lies outside that.
    pub side: Option<Side>,
    /// Never negative.
    pub thickness: Option<f64>,
    /// Of its underside, above that of the stack-up. Paste and layers without a thickness take up no height.
    pub height: f64,
    /// Empty if not stated, as is `colour`.
    pub material: String,
    pub colour: String,
    pub dielectric_constant: Option<f64>,
    pub loss_tangent: Option<f64>,
    /// In siemens per metre.
    pub conductivity: Option<f64>,
    /// All that its specifications say, such as `("Dielectric DIELECTRIC_CONSTANT", "4.5")`.
    pub specs: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LayerKind {
    Copper,
    /// Core, prepreg or flexible base.
    Dielectric,
    Adhesive,
    Coverlay,
    Stiffener,
    SolderMask,
    Legend,
    /// Solder paste, which some exporters list though it is no part of the bare board.
    Paste,
    /// A plating or a conformal coat.
    Coating,
    #[default]
    Other,
}

impl LayerKind {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Copper => "copper",
            Self::Dielectric => "dielectric",
            Self::Adhesive => "adhesive",
            Self::Coverlay => "coverlay",
            Self::Stiffener => "stiffener",
            Self::SolderMask => "solder-mask",
            Self::Legend => "legend",
            Self::Paste => "paste",
            Self::Coating => "coating",
            Self::Other => "other",
        }
    }
}

impl StackupLayer {
    /// The height that it takes up in the bare board.
    pub fn depth(&self) -> f64 {
        if self.kind == LayerKind::Paste { 0.0 } else { self.thickness.unwrap_or(0.0) }
    }

    pub fn is_copper(&self) -> bool {
        self.kind == LayerKind::Copper
    }
}

impl Stackup {
    /// All that is known without a stack-up: a level for each physical layer.
    pub fn of_copper(design: &Design) -> Self {
        let mut levels = design.copper_levels();
        levels.dedup_by_key(|level| design.levels[*level].layer);
        let copper = |level: LevelId| StackupLayer {
            name: design.names[design.levels[level].name].to_owned(),
            kind: LayerKind::Copper,
            level: Some(level),
            ..StackupLayer::default()
        };
        let mut stackup = Self { layers: levels.into_iter().map(copper).collect(), ..Self::default() };
        stackup.stack();
        stackup
    }

    /// The height of the top face. It differs from `thickness` where the source contradicts itself, or measures
    /// over the copper and not the mask.
    pub fn top(&self) -> f64 {
        self.layers.first().map_or(0.0, |layer| layer.height + layer.depth())
    }

    /// Whether the heights are true: each copper layer and dielectric has a thickness, and no copper lies on other
    /// copper for want of a listed dielectric.
    pub fn has_heights(&self) -> bool {
        let is_body = |layer: &&StackupLayer| matches!(layer.kind, LayerKind::Copper | LayerKind::Dielectric);
        let is_foil = |layer: &StackupLayer| layer.is_copper() && layer.depth() > 0.0;
        self.top() > 0.0
            && self.layers.iter().filter(is_body).all(|layer| layer.thickness.is_some())
            && !self.layers.windows(2).any(|pair| pair.iter().all(is_foil))
    }

    /// Sets each layer's height and side from the order and the thicknesses.
    pub fn stack(&mut self) {
        let first = self.layers.iter().position(StackupLayer::is_copper);
        let last = self.layers.iter().rposition(StackupLayer::is_copper);
        let mut height = 0.0;
        for (index, layer) in self.layers.iter_mut().enumerate().rev() {
            layer.height = height;
            height += layer.depth();
            if let (Some(first), Some(last)) = (first, last) {
                layer.side =
                    if index <= first { Some(Side::Top) } else { Some(Side::Bottom).filter(|_| index >= last) };
            }
        }
    }

    /// What to add to this stack-up's heights to make them those of `main`, so that the copper of a zone meets that
    /// of its step. If the two share no copper, their middles meet.
    pub fn offset_in(&self, main: &Self) -> f64 {
        for own in self.layers.iter().filter(|layer| layer.is_copper()) {
            if let Some(shared) = main.layers.iter().find(|layer| layer.level == own.level) {
                return shared.height - own.height;
            }
        }
        (main.top() - self.top()) / 2.0
    }

    /// A copy that can be built: it has a `thickness`, so has each copper layer and dielectric, and no two copper
    /// layers touch. `usual_thickness` is the user's word for a board that states none. Warns of what it assumes.
    pub fn completed(&self, design: &Design, usual_thickness: Option<f64>, warnings: &mut Warnings) -> Self {
        let mm = design.unit.mm();
        let mut assume = |what: &str, length: f64| {
            let subject = format_args!("{what} ({} mm)", (length * mm * 1e6).round() / 1e6);
            warnings.add(WarningKind::MissingValue, Position::File, subject);
            length
        };
        let mut whole = self.clone();
        let thickness =
            self.thickness.or(usual_thickness).unwrap_or_else(|| assume("the board's thickness", USUAL_BOARD_MM / mm));

        // Exporters write zero for what they do not know, but one flat layer among real ones is meant.
        let knows_copper = self.layers.iter().any(|layer| layer.is_copper() && layer.depth() > 0.0);
        let foils = self.layers.iter().filter(|layer| layer.is_copper()).count();
        for layer in whole.layers.iter_mut().filter(|layer| layer.is_copper()) {
            if layer.thickness.is_none() || !knows_copper {
                let foil = (USUAL_COPPER_MM / mm).min(thickness / (2 * foils) as f64);
                layer.thickness = Some(assume("the thickness of copper", foil));
            }
        }

        whole.open_gaps(design);
        let is_open = |layer: &StackupLayer| layer.kind == LayerKind::Dielectric && layer.thickness.is_none();
        let left = thickness - whole.layers.iter().map(StackupLayer::depth).sum::<f64>();
        let share = left / whole.layers.iter().filter(|layer| is_open(layer)).count() as f64;
        let share = if share > design.tolerance().chord { share } else { USUAL_DIELECTRIC_MM / mm };
        for layer in whole.layers.iter_mut().filter(|layer| is_open(layer)) {
            layer.thickness = Some(assume("the thickness of a dielectric", share));
        }
        whole.thickness = Some(thickness);
        whole.stack();
        whole
    }

    /// Leaves a dielectric of unknown thickness wherever copper would lie on copper, or on nothing.
    fn open_gaps(&mut self, design: &Design) {
        let mut layers: Vec<StackupLayer> = Vec::new();
        let mut supplied = 0;
        let mut open_gap = |layers: &mut Vec<StackupLayer>, from: usize| match layers[from..]
            .iter_mut()
            .find(|layer| layer.kind == LayerKind::Dielectric)
        {
            Some(flat) => flat.thickness = None,
            None => {
                supplied += 1;
                let name = format!("(dielectric {supplied})");
                layers.insert(from, StackupLayer { name, kind: LayerKind::Dielectric, ..StackupLayer::default() });
            }
        };
        // The index just under the last copper that has a thickness.
        let mut gap = None;
        for layer in std::mem::take(&mut self.layers) {
            if layer.is_copper() && layer.depth() > 0.0 {
                if let Some(from) = gap.filter(|&from| layers[from..].iter().all(|between| between.depth() == 0.0)) {
                    open_gap(&mut layers, from);
                }
                gap = Some(layers.len() + 1);
            }
            layers.push(layer);
        }
        let carries = |layer: &StackupLayer| layer.kind == LayerKind::Dielectric && layer.thickness != Some(0.0);
        if layers.iter().filter(|layer| layer.is_copper()).count() < 2 && !layers.iter().any(carries) {
            // The copper of a single-sided board may be on its bottom.
            let is_under = |level: LevelId| design.levels[level].side == Some(Side::Bottom);
            let under = layers.iter().position(|layer| layer.is_copper() && layer.level.is_some_and(is_under));
            open_gap(&mut layers, under.or(gap).unwrap_or(0));
        }
        self.layers = layers;
    }
}
