//! What is drawn on a layer: shape by shape, or merged.

use std::collections::BTreeMap;

use super::{Geometry, Region, tolerance};
use crate::error::{Error, ErrorKind, Result};
use crate::facade::Board;
use crate::geometry::{self, Placement, Ring};
use crate::lep::{self, Design, Drawn, Facing, LevelId, Owner, StepId};
use crate::warning::{Position, Warning, Warnings};
use crate::{limits, mcad};

/// One thing drawn on a layer. All shapes add to their layer: what the source clears is already cut out of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shape<'a> {
    /// The step that it is on.
    pub step: &'a str,
    /// The name of its net, if it has one.
    pub net: Option<&'a str>,
    /// What it is for.
    pub role: Role,
    /// Its form and place.
    pub geometry: Geometry,
}

impl Shape<'_> {
    /// Its length if it is a track: an open line of artwork that has a width. A closed line is taken for the edge of
    /// a pour, which exporters draw with a pen.
    pub fn track_length_mm(&self) -> Option<f64> {
        let Geometry::Line { curve, width_mm, .. } = &self.geometry else { return None };
        (self.role == Role::Artwork && *width_mm > 0.0 && !curve.0.is_closed()).then(|| curve.length_mm())
    }
}

/// What a [`Shape`] is for. The first three are the layer's material; the rest are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A track, a pour, a legend or any other plain drawing.
    Artwork,
    /// A [`Pad`](crate::Pad), or part of one.
    Pad,
    /// A mark by which machines find the board.
    Fiducial,
    /// The edge of a layer, a board or a part.
    Outline,
    /// The edge of a keep-in or keep-out area.
    Restriction,
    /// A wire bond or jumper wire, which runs above the layer.
    Wire,
}

/// All of a layer's material, merged.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Artwork {
    /// What it covers, before anything is drilled or routed. For a solder mask, that is its openings.
    pub region: Region,
    /// What was guessed in drawing it: the shape of text without a font.
    pub warnings: Vec<Warning>,
}

impl Role {
    /// `None` for a slot, which is a hole and no drawing.
    fn of(drawn: &Drawn) -> Option<Self> {
        Some(match drawn.role {
            lep::Role::Artwork if matches!(drawn.owner, Owner::Site(_)) => Self::Pad,
            lep::Role::Artwork => Self::Artwork,
            lep::Role::Fiducial(..) => Self::Fiducial,
            lep::Role::LayerOutline | lep::Role::BodyOutline => Self::Outline,
            lep::Role::Keep { .. } => Self::Restriction,
            lep::Role::WireBond | lep::Role::JumperWire => Self::Wire,
            lep::Role::Slot { .. } | lep::Role::SlotIsland => return None,
        })
    }
}

impl Board {
    /// The shapes that every step draws on a layer, pads among them, each in the coordinates of its step.
    pub fn shapes(&self, layer: &str) -> Result<Vec<Shape<'_>>> {
        let (design, level) = (&self.design, self.level(layer)?);
        let mut shapes = Vec::new();
        for step in design.steps.iter() {
            design.draw_step(step, &mut |drawn| {
                let Some(role) = Role::of(&drawn).filter(|_| drawn.level == Some(level)) else { return };
                let net = drawn.net.map(|net| &design.names[step.nets[net].name]);
                for geometry in Geometry::of(design, &drawn) {
                    shapes.push(Shape { step: &design.names[step.name], net, role, geometry });
                }
            });
        }
        Ok(shapes)
    }

    /// A layer of the board, or of the panel with every copy on it. A copy that lies face down shows its other side.
    ///
    /// A file of several steps that no panel joins is an error: choose one with [`keep_step`](Self::keep_step).
    ///
    /// ```
    /// let board = lepconv::Board::open("fixtures/boards/nested-panels.xml")?;
    /// // Eight copies of a board with one pad of 2 by 1 mm.
    /// assert_eq!(board.artwork("TOP")?.region.area_mm2(), 16.0);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn artwork(&self, layer: &str) -> Result<Artwork> {
        let (design, level) = (&self.design, self.level(layer)?);
        let levels = Facing::BOTH.map(|facing| facing.level(design, level));
        let mut copies = BTreeMap::<_, Vec<_>>::new();
        design.each_copy(self.outermost_step()?, Placement::IDENTITY, &mut |step, placement| {
            let level = levels[usize::from(Facing::of(placement) == Facing::Down)];
            copies.entry((step, level)).or_default().push(placement.map(|length| length * design.unit.mm()));
        });

        let (mut rings, mut allowance, mut warnings) = (Vec::new(), limits::FLAT_VERTICES, Warnings::default());
        for ((step, level), placements) in copies {
            let Some(own) = material(design, step, level, allowance / placements.len(), &mut warnings) else {
                let message = format!("layer {layer:?} has more than {} vertices", limits::FLAT_VERTICES);
                return Err(self.origin.blame(Error::new(ErrorKind::Limit, Position::File, message)));
            };
            allowance -= placements.len() * own.iter().map(Vec::len).sum::<usize>();
            for placement in placements {
                rings.extend(own.iter().map(|ring| placement.apply_ring(ring)));
            }
        }
        Ok(Artwork { region: Region(geometry::Region::union_of(&rings, tolerance())), warnings: warnings.into_vec() })
    }
}

/// Rings around one step's own material on a level, in millimetres; `None` if they have more than `most` vertices.
fn material(design: &Design, id: StepId, level: LevelId, most: usize, warnings: &mut Warnings) -> Option<Vec<Ring>> {
    let (step, mut rings, mut vertices) = (&design.steps[id], Vec::new(), 0);
    design.draw_step(step, &mut |drawn| {
        if drawn.level != Some(level) || !drawn.role.is_material() || vertices > most {
            return;
        }
        let mut own = drawn.rings(design);
        if let lep::Shape::Text(text) = drawn.shape {
            let strokes = mcad::strokes(design, text, drawn.placement, step.position, warnings);
            own.extend(strokes.iter().map(|(path, stroke)| stroke.around(path, design.tolerance().chord)));
        }
        for point in own.iter_mut().flatten() {
            *point = *point * design.unit.mm();
            vertices += 1;
        }
        rings.append(&mut own);
    });
    (vertices <= most).then_some(rings)
}
