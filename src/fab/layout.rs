//! The one board or panel of a package: where its copies lie, and what each has on each level.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::films::Film;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, BoxIndex, Placement};
use crate::lep::{Design, Drawn, Facing, Item, LevelId, Named, Owner, Shape, ShortNames, SiteId, Slot, Step, StepId};
use crate::limits;
use crate::report::Board;
use crate::warning::{Position, WarningKind, Warnings};

pub struct Layout<'a> {
    pub design: &'a Design,
    pub names: ShortNames<'a>,
    pub top: StepId,
    /// The top step itself, and every copy on it.
    pub copies: Vec<Copy>,
    /// The numbers of the physical layers that exist, which need not be 1, 2, 3 in IGES from elsewhere.
    pub layers: Vec<u32>,
    /// One for each step of the design.
    steps: Vec<Contents<'a>>,
}

/// A step where it lies on the top step.
pub struct Copy {
    pub step: StepId,
    /// In the design's unit.
    pub placement: Placement,
    /// Tells its nets and parts from those of the other copies, as in IPC-D-356. Empty if there are no others.
    pub prefix: String,
}

impl Copy {
    pub fn facing(&self) -> Facing {
        Facing::of(self.placement)
    }
}

/// What one step holds, sorted for drawing.
pub struct Contents<'a> {
    levels: FxHashMap<LevelId, Sheet>,
    /// For each site, the designator and number of the pin on it.
    pins: Vec<Option<(&'a str, &'a str)>>,
    pub slots: Vec<Slot>,
    plated_slots: BoxIndex,
    /// Whether the source puts any of its tracks and pours on nets.
    pub has_net_copper: bool,
}

/// What one step has on one level.
#[derive(Default)]
struct Sheet {
    entries: Vec<Entry>,
    vertices: usize,
    /// Whether any of it is material, and not just a line without width.
    has_material: bool,
    /// Whether any of it is a land, other than a via's.
    has_pads: bool,
}

/// A step's item, or a land of one of its sites.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Item(u32),
    Land(SiteId, u32),
}

/// Whether a shape that is no instance covers any area.
pub fn covers(shape: &Shape) -> bool {
    match shape {
        Shape::Curve(_, stroke) => stroke.is_some_and(|stroke| stroke.width > 0.0),
        Shape::Area(area) => area.solid,
        Shape::Flash(_) | Shape::Text(_) => true,
        Shape::Point(_) | Shape::Figure(_) => false,
    }
}

impl<'a> Contents<'a> {
    fn of(design: &'a Design, names: &ShortNames<'a>, step: &'a Step) -> Self {
        let mut levels = FxHashMap::<LevelId, Sheet>::default();
        let mut enter = |entry: Entry, item: &Item| {
            design.draw_items(std::slice::from_ref(item), Placement::IDENTITY, &mut |drawn| {
                let Some(level) = drawn.level else { return };
                let sheet = levels.entry(level).or_default();
                if sheet.entries.last() != Some(&entry) {
                    sheet.entries.push(entry);
                }
                sheet.vertices += match drawn.shape {
                    Shape::Text(text) => drawn.shape.vertices() * design.names[text.string].len(),
                    shape => shape.vertices(),
                };
                sheet.has_pads |= matches!(entry, Entry::Land(site, _) if !step.sites[site].via);
                sheet.has_material |= drawn.role.is_material() && covers(drawn.shape);
            });
        };
        for (item, index) in step.items.iter().zip(0..) {
            enter(Entry::Item(index), item);
        }
        for (id, site) in step.sites.entries() {
            for (land, index) in design.padstacks[site.padstack].lands.iter().zip(0..) {
                enter(Entry::Land(id, index), land);
            }
        }

        let mut pins = vec![None; step.sites.len()];
        for component in step.components.iter() {
            for (pin, defined) in component.pins.iter().zip(&design.packages[component.package].pins) {
                if let Some(site) = pin.site {
                    let named = (names.of(Named::Part, component.ref_des), names.of(Named::Pin, defined.number));
                    // Of several pins on one pad, the first by name counts, whatever their order in the file.
                    pins[site.index()] = Some(pins[site.index()].map_or(named, |other| named.min(other)));
                }
            }
        }
        let slots = design.slots(step);
        let plated = slots.iter().filter(|slot| slot.plated && !slot.is_cavity());
        let plated_slots = BoxIndex::new(plated.map(|slot| slot.outline.bounds()).enumerate());
        Self { levels, pins, slots, plated_slots, has_net_copper: step.items.iter().any(|item| item.net.is_some()) }
    }

    pub fn on(&self, level: LevelId) -> &[Entry] {
        self.levels.get(&level).map_or(&[], |sheet| &sheet.entries)
    }

    pub fn pin(&self, site: SiteId) -> Option<(&'a str, &'a str)> {
        self.pins[site.index()]
    }

    /// Whether a plated slot lies at a site. Most exporters state the two apart.
    pub fn has_plated_slot(&self, site: Placement) -> bool {
        self.plated_slots.meeting(Bounds::of([site.at])).next().is_some()
    }

    fn has_material(&self) -> bool {
        self.levels.values().any(|sheet| sheet.has_material)
    }
}

impl<'a> Layout<'a> {
    pub fn new(design: &'a Design) -> Result<Self> {
        let names = ShortNames::new(design);
        let steps: Vec<_> = design.steps.iter().map(|step| Contents::of(design, &names, step)).collect();
        let top = top_step(design, &steps)?;
        let mut boards = Board::all(design, &names);
        boards.retain(|board| board.place.step.0 == names.of(Named::Step, design.steps[top].name));
        let copy = |board: &Board| Copy {
            step: board.id,
            placement: board.placement,
            prefix: if boards.len() > 1 {
                format!("{}#{}/", board.place.board.0, board.place.copy)
            } else {
                String::new()
            },
        };
        let copies = boards.iter().map(copy).collect();
        let mut layers: Vec<_> = design.copper_levels().into_iter().map(|id| design.levels[id].layer).collect();
        layers.dedup();
        Ok(Self { design, names, top, copies, layers, steps })
    }

    pub fn title(&self) -> &'a str {
        self.names.of(Named::Step, self.design.steps[self.top].name)
    }

    pub fn is_panel(&self) -> bool {
        self.copies.len() > 1
    }

    pub fn level_name(&self, level: LevelId) -> &'a str {
        self.names.of(Named::Layer, self.design.levels[level].name)
    }

    pub fn contents(&self, step: StepId) -> &Contents<'a> {
        &self.steps[step.index()]
    }

    /// The number that the package gives a physical layer: from 1, with no gaps.
    pub fn layer_number(&self, layer: u32) -> u32 {
        self.layers.partition_point(|&other| other <= layer).max(1) as u32
    }

    /// Whether a copy that lies this way up has material on a level.
    pub fn has_material(&self, level: LevelId, facing: Facing) -> bool {
        self.sheets(level, facing).any(|sheet| sheet.has_material)
    }

    pub fn has_pads(&self, level: LevelId, facing: Facing) -> bool {
        self.sheets(level, facing).any(|sheet| sheet.has_pads)
    }

    /// The same for anything at all, such as a line without width.
    pub fn has_anything(&self, level: LevelId, facing: Facing) -> bool {
        self.sheets(level, facing).next().is_some()
    }

    fn sheets(&self, level: LevelId, facing: Facing) -> impl Iterator<Item = &Sheet> {
        let copies = self.copies.iter().filter(move |copy| copy.facing() == facing);
        copies.filter_map(move |copy| self.contents(copy.step).levels.get(&level))
    }

    /// The standard does not say whether a mirrored copy is turned over, or only drawn as its mirror image.
    pub fn warn_of_mirrored_copies(&self, warnings: &mut Warnings) {
        let mut used = BTreeSet::new();
        self.design.each_copy(self.top, Placement::IDENTITY, &mut |step, _| {
            used.insert(step.index());
        });
        for panel in used.into_iter().map(|index| &self.design.steps[StepId::new(index)]) {
            for copy in panel.repeats.iter().filter(|copy| copy.placement.mirror) {
                let [board, on] = [&self.design.steps[copy.step], panel].map(|step| &self.design.names[step.name]);
                let subject =
                    format_args!("which way up a mirrored copy of {board:?} lies on {on:?}, taken as face down");
                warnings.add(WarningKind::MissingValue, panel.position, subject);
            }
        }
    }

    /// Every copy on a panel is written out, so a small file can ask for a great deal.
    pub fn check_size(&self, films: &[Film]) -> Result<()> {
        let sheets = films.iter().flat_map(Film::sources).flat_map(|(level, facing)| self.sheets(level, facing));
        let vertices = sheets.fold(0_usize, |sum, sheet| sum.saturating_add(sheet.vertices));
        let corners =
            |slot: &Slot| slot.islands.iter().chain([&slot.outline]).map(|path| path.points.len()).sum::<usize>();
        let holes_of = |(step, contents): (&Step, &Contents)| {
            self.design.holes(step).count() + contents.slots.iter().map(corners).sum::<usize>()
        };
        let holes: Vec<_> = self.design.steps.iter().zip(&self.steps).map(holes_of).collect();
        let holes: usize = self.copies.iter().map(|copy| holes[copy.step.index()]).sum();
        if vertices.saturating_add(holes) > limits::GERBER_VERTICES {
            let message = format!("the artwork expands past {} vertices; choose one step", limits::GERBER_VERTICES);
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        }
        Ok(())
    }

    /// Visits the shapes that an item shows on one level.
    pub fn draw(&self, item: &'a Item, placement: Placement, level: LevelId, visit: &mut impl FnMut(Drawn<'a>)) {
        let &Item { net, role, .. } = item;
        let whole = Drawn { shape: &item.shape, placement, level: item.level, net, role, owner: Owner::Item(0) };
        self.design.expand(whole, &mut |drawn| {
            if drawn.level == Some(level) {
                visit(drawn);
            }
        });
    }

    /// A placement of the design, in millimetres.
    pub fn in_mm(&self, placement: Placement) -> Placement {
        placement.map(|v| v * self.design.unit.mm())
    }

    /// A shape where it lands, in millimetres.
    pub fn shape_in_mm(&self, drawn: Drawn) -> Shape {
        let mut shape = drawn.shape.clone();
        shape.transform(self.design.unit.mm(), self.in_mm(drawn.placement), |length| length);
        shape
    }
}

/// The step that no other repeats. Where there are several, only one may have artwork.
fn top_step(design: &Design, steps: &[Contents]) -> Result<StepId> {
    // A step repeats only earlier ones.
    let mut has_material = Vec::new();
    for (step, contents) in design.steps.iter().zip(steps) {
        let in_repeats = step.repeats.iter().any(|repeat| has_material[repeat.step.index()]);
        has_material.push(contents.has_material() || in_repeats);
    }
    let tops = design.top_steps();
    let mut drawn: Vec<_> = tops.iter().copied().filter(|top| has_material[top.index()]).collect();
    drawn.sort_by_key(|&top| &design.names[design.steps[top].name]);
    if let [first, second, ..] = drawn[..] {
        let [a, b] = [first, second].map(|top| &design.names[design.steps[top].name]);
        let message = format!("a package holds one board or panel, but {a:?} and {b:?} are apart; choose a step");
        return Err(Error::new(ErrorKind::Options, design.steps[second].position, message));
    }
    let message = "there is no artwork to write: the file holds no board";
    drawn.first().or(tops.first()).copied().ok_or_else(|| Error::new(ErrorKind::Content, Position::File, message))
}
