//! Layer Outlines as the Profiles of steps and layers.

use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Path};
use crate::ipc::Tag;
use crate::lep::{LevelId, Step};
use crate::map::artwork::{Nesting, Pen, ShapeWriter};
use crate::map::context::{Back, Bound};
use crate::map::notes::Draft;
use crate::map::structure::profiles::outline;
use crate::warning::WarningKind;

/// How many Profiles of one layer a curve is compared with.
const PROFILES: usize = 64;

/// The Profile elements of one step's items: the step's own under `None`, and each layer's.
pub type Profiles = FxHashMap<Option<LevelId>, Vec<Draft>>;

pub fn restore_profiles(cx: &mut Back, shapes: &ShapeWriter, step: &Step) -> Profiles {
    let mut found = FxHashMap::<_, (Nesting, Vec<&Path>)>::default();
    for item in &step.items {
        let is_of_layer = |&level: &LevelId| !cx.design.levels[level].function.is_edge();
        match cx.notes.chain_in(item.properties) {
            Some(chain) if cx.notes.starts_with(chain, Tag::Profile) => {
                let nesting = &mut found.entry(item.level.filter(is_of_layer)).or_default().0;
                shapes.restore_item(cx, nesting, chain, item, Pen::plain(cx.design.unit));
            }
            None if let Some(path) = outline(item).filter(|_| !cx.notes.is_derived(item.properties)) => {
                found.entry(item.level.filter(is_of_layer)).or_default().1.push(path);
                cx.drop_foreign(item.properties, item.position);
            }
            _ => {}
        }
    }
    let mut profiles = Profiles::default();
    for (owner, (nesting, fresh)) in found {
        let mut drafts = nesting.finish();
        add_fresh_outlines(cx, &mut drafts, fresh, owner.is_some(), step);
        profiles.insert(owner, drafts);
    }
    profiles
}

/// Makes the largest curve the Polygon and those inside it Cutouts.
fn add_fresh_outlines(
    cx: &mut Back,
    profiles: &mut Vec<Draft>,
    mut curves: Vec<&Path>,
    may_be_several: bool,
    step: &Step,
) {
    curves.sort_by_cached_key(|curve| std::cmp::Reverse((curve.bounds().size().x * curve.bounds().size().y).to_bits()));
    let bounds_of = |profile: &Draft| {
        profile.child(Tag::Polygon).and_then(|polygon| polygon.path.as_deref()).map_or(Bounds::EMPTY, Path::bounds)
    };
    let mut bounds: Vec<_> = profiles.iter().map(bounds_of).collect();
    let candidates = Bound::new(PROFILES, "outlines on one layer");
    for curve in curves {
        let around = candidates.take(bounds.iter()).position(|outer| outer.contains(curve.bounds().centre()));
        if around.is_none() && !may_be_several && !profiles.is_empty() {
            cx.warnings.add(
                WarningKind::Approximated,
                step.position,
                "a second board outline, written as a Cutout of the first",
            );
        }
        match around.or((!may_be_several && !profiles.is_empty()).then_some(0)) {
            Some(index) => profiles[index].children.push(Draft::new(Tag::Cutout).with_path(curve.clone())),
            None => {
                bounds.push(curve.bounds());
                profiles.push(Draft::new(Tag::Profile).holding([Draft::new(Tag::Polygon).with_path(curve.clone())]));
            }
        }
    }
    candidates.report(cx.warnings, step.position);
}
