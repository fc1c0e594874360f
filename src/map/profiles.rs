//! The Profiles of steps and layers, which are Layer Outlines (3.3.2.11).

use rustc_hash::FxHashMap;

use super::chains::{Assembly, Pen};
use super::draft::Draft;
use super::{Back, Forward};
use crate::geometry::{Bounds, Path};
use crate::ipc::{Element, Tag};
use crate::lep::{Item, LevelId, Role, Shape, Step};
use crate::warning::WarningKind;

impl<'a> Forward<'a> {
    /// Draws the Profiles of a step, or of the layer that is `level`. Returns their closed curves.
    pub(super) fn draw_profiles(&mut self, owner: Element<'a>, level: LevelId) -> Vec<Path> {
        let start = self.canvas.pieces.len();
        let pen = Pen { role: Role::LayerOutline, ..self.pen(level) };
        for profile in owner.children().filter(|child| child.tag() == Tag::Profile) {
            self.draw(profile, pen);
        }
        self.canvas.pieces[start..].iter().filter_map(|piece| outline(&piece.item).cloned()).collect()
    }
}

fn outline(item: &Item) -> Option<&Path> {
    match &item.shape {
        Shape::Curve(path, _) if item.role == Role::LayerOutline && !item.blanked => Some(path),
        _ => None,
    }
}

/// The Profile elements of one step's items: the step's own under `None`, and each layer's.
pub type Profiles = FxHashMap<Option<LevelId>, Vec<Draft>>;

impl Back<'_> {
    pub(super) fn restore_profiles(&mut self, step: &Step) -> Profiles {
        let mut found = FxHashMap::<_, (Assembly, Vec<&Path>)>::default();
        for item in &step.items {
            let is_of_layer = |&level: &LevelId| !self.design.levels[level].function.is_edge();
            match self.chain_in(item.properties) {
                Some(chain) if self.starts_with(chain, Tag::Profile) => {
                    let assembly = &mut found.entry(item.level.filter(is_of_layer)).or_default().0;
                    self.assemble(assembly, chain, item, self.plain_pen());
                }
                None if let Some(path) = outline(item).filter(|_| !self.is_derived(item.properties)) => {
                    found.entry(item.level.filter(is_of_layer)).or_default().1.push(path);
                    self.drop_foreign(item.properties, item.position);
                }
                _ => {}
            }
        }
        let mut profiles = Profiles::default();
        for (owner, (assembly, fresh)) in found {
            let mut drafts = assembly.finish();
            self.add_fresh_outlines(&mut drafts, fresh, owner.is_some(), step);
            profiles.insert(owner, drafts);
        }
        profiles
    }

    /// Makes the largest curve the Polygon and those inside it Cutouts.
    fn add_fresh_outlines(
        &mut self,
        profiles: &mut Vec<Draft>,
        mut curves: Vec<&Path>,
        may_be_several: bool,
        step: &Step,
    ) {
        curves.sort_by_cached_key(|curve| {
            std::cmp::Reverse((curve.bounds().size().x * curve.bounds().size().y).to_bits())
        });
        let bounds_of = |profile: &Draft| {
            profile.child(Tag::Polygon).and_then(|polygon| polygon.path.as_ref()).map_or(Bounds::EMPTY, Path::bounds)
        };
        let mut bounds: Vec<_> = profiles.iter().map(bounds_of).collect();
        for curve in curves {
            let around = bounds.iter().take(64).position(|outer| outer.contains(curve.bounds().centre()));
            if around.is_none() && !may_be_several && !profiles.is_empty() {
                self.warnings.add(
                    WarningKind::Approximated,
                    step.position,
                    "a second board outline, written as a Cutout of the first",
                );
            }
            match around.or((!may_be_several && !profiles.is_empty()).then_some(0)) {
                Some(index) => profiles[index].children.push(Draft::new(Tag::Cutout).with_path(curve.clone())),
                None => {
                    bounds.push(curve.bounds());
                    profiles
                        .push(Draft::new(Tag::Profile).holding([Draft::new(Tag::Polygon).with_path(curve.clone())]));
                }
            }
        }
    }
}
