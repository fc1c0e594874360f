//! The members of definitions, with the tags that say what each is: a join, a land, an outline, a
//! keep-out (3.3.2).

use super::entities::{Entities, property_entry};
use super::flows::Flow;
use super::levels::level_number;
use super::pieces::{Purpose, halves};
use super::shapes::Look;
use super::{Definition, Encoder};
use crate::iges::{Entry, Pointer, form};
use crate::lep::tag::digest::Digest;
use crate::lep::tag::own::{LINE_ENDS, OwnTag};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Hole, HoleKind, Instance, Item, Reach, Restriction, Role, Shape, Value};
use crate::warning::WarningKind;

/// What a definition lists.
#[derive(Debug, Default)]
pub struct Members {
    pub pointers: Vec<Pointer>,
    /// One more than that of the deepest definition that they instance.
    pub depth: usize,
}

impl Members {
    pub fn push_instance(&mut self, instance: Pointer, of: Definition) {
        self.pointers.push(instance);
        self.depth = self.depth.max(of.depth + 1);
    }
}

/// What an item is by where it is listed.
#[derive(Debug)]
pub enum Listed<'f> {
    Graphics,
    /// In a package.
    Drawing,
    Land {
        through: bool,
        /// A level field that replaces its own.
        level: Option<i32>,
    },
    OnNet(&'f mut Flow),
}

/// The kinds of Join (3.3.2.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Join {
    Path,
    Area,
    /// The item's role tags it.
    Wire,
}

/// What kind of join an item on a net is; none if it conducts nothing.
fn join_of(item: &Item) -> Option<Join> {
    match (&item.shape, item.role) {
        _ if item.blanked => None,
        (Shape::Curve(..), Role::WireBond | Role::JumperWire) => Some(Join::Wire),
        (Shape::Curve(path, _), Role::Slot { .. }) if path.is_closed() => Some(Join::Area),
        (Shape::Curve(path, stroke), _) => (stroke.is_some() || !path.is_closed()).then_some(Join::Path),
        (Shape::Area(area), _) => area.solid.then_some(Join::Area),
        (Shape::Flash(_) | Shape::Figure(_), _) => Some(Join::Area),
        (Shape::Point(_) | Shape::Text(_), _) => None,
    }
}

impl Encoder<'_> {
    /// Adds an item to a definition's members, and gives the first entity that it became.
    pub(super) fn list(&mut self, item: &Item, mut listed: Listed<'_>, members: &mut Members) -> Pointer {
        let purpose = match listed {
            Listed::Land { .. } if !item.blanked => Purpose::Land,
            Listed::OnNet(_) if !item.blanked => Purpose::Join,
            _ => return self.item(item, &mut listed, members),
        };
        let pieces = match &item.shape {
            Shape::Figure(instance) => self.figure_pieces(item, *instance, purpose),
            Shape::Curve(..) if purpose == Purpose::Join => self.loop_pieces(item),
            _ => None,
        };
        let Some(mut pieces) = pieces else { return self.item(item, &mut listed, members) };
        pieces[0].properties = item.properties;
        let is_tagged = !self.out.attached.is_empty();
        let first = self.item(&pieces[0], &mut listed, members);
        for piece in &pieces[1..] {
            if is_tagged {
                self.out.own_tag(OwnTag::Continuation, &[Datum::Logical(true)]);
            }
            self.item(piece, &mut listed, members);
        }
        first
    }

    /// At least one piece for an instance. Attaches the tag by which they become the instance again.
    fn figure_pieces(&mut self, item: &Item, instance: Instance, purpose: Purpose) -> Option<Vec<Item>> {
        let design = self.out.design;
        let Some(mut pieces) = self.cutter.pieces(item, purpose) else {
            let subject = "lands or joins too large to write as plain geometry, by instances of their figures";
            self.warnings.add(WarningKind::Approximated, item.position, subject);
            return None;
        };
        if pieces.is_empty() {
            pieces.push(Item { blanked: true, ..item.clone() });
        }
        // Pieces on levels or in roles of their own are kept as they are, since they say more than an instance.
        if pieces.iter().all(|piece| (piece.level, piece.role) == (item.level, item.role)) {
            let shapes = [&item.shape].into_iter().chain(pieces.iter().map(|piece| &piece.shape));
            let (digest, placement) = (self.digester.shapes(design, Digest::START, shapes), instance.placement);
            let values = [
                Datum::Text(&design.names[design.figures[instance.figure].name]),
                Datum::Real(placement.at.x),
                Datum::Real(placement.at.y),
                Datum::Real(placement.rotation),
                Datum::Logical(placement.mirror),
                Datum::Integer(digest.number()),
            ];
            self.out.own_tag(OwnTag::PlacedFigure, &values);
        }
        Some(pieces)
    }

    /// The halves of a track that runs in a loop. Attaches the tag by which they become the loop again.
    #[inline]
    fn loop_pieces(&mut self, item: &Item) -> Option<Vec<Item>> {
        let Shape::Curve(path, Some(stroke)) = &item.shape else { return None };
        if !path.is_closed() || join_of(item) == Some(Join::Area) {
            return None;
        }
        let halves = halves(path, *stroke)?;
        let end = LINE_ENDS.iter().position(|&end| end == stroke.end)?;
        self.out.own_tag(OwnTag::SplitLoop, &[Datum::Integer(end as i32), Datum::Logical(path.points.len() == 2)]);
        Some(halves.map(|half| Item { net: item.net, role: item.role, ..Item::new(half, item.level) }).to_vec())
    }

    /// A land that is tagged as a clearance means the same to every reader, so it keeps its level.
    fn is_antipad(&self, item: &Item, listed: &Listed<'_>) -> bool {
        let is_anti = |word| self.out.design.names[word].eq_ignore_ascii_case("thru_hole_anti");
        matches!(listed, Listed::Land { .. })
            && !matches!(item.shape, Shape::Figure(_))
            && matches!(self.out.stated(item.properties, Tag::PadTechType), Some(&[Value::String(word), ..]) if is_anti(word))
    }

    /// Writes an item as it is, with the properties attached so far.
    pub(super) fn item(&mut self, item: &Item, listed: &mut Listed<'_>, members: &mut Members) -> Pointer {
        let is_hidden = item.blanked && !self.is_antipad(item, listed);
        let level = match *listed {
            Listed::Land { level: Some(level), .. } => level,
            _ if is_hidden => self.levels.hidden(item.level),
            _ => level_number(item.level),
        };
        let encloses =
            matches!(item.role, Role::LayerOutline | Role::BodyOutline | Role::Slot { .. } | Role::Keep { .. });
        let mut look = Look { level, blanked: item.blanked, encloses, ..Look::default() };
        let out = &mut self.out;
        if item.role != Role::Artwork {
            let first = out.attached.len();
            attach_role(out, item.role, level);
            if is_hidden {
                out.move_under(OwnTag::HiddenRole, first);
            }
        }
        match listed {
            Listed::Drawing if item.role == Role::BodyOutline && !is_hidden => {
                out.supply(Tag::PlacementOutline, &[Datum::Logical(true)], item.properties);
            }
            Listed::Land { through, .. } if !is_hidden => out.pad_technology(*through, item.properties),
            Listed::OnNet(flow) => {
                if let Some(join) = join_of(item) {
                    look.flow = Some(flow.pointer);
                    out.mark_if(join != Join::Wire, if join == Join::Area { Tag::Area } else { Tag::Path });
                    out.function(
                        if join == Join::Area { Tag::ShapeFunction } else { Tag::TraceFunction },
                        flow.function,
                    );
                }
            }
            _ => {}
        }
        let is_ring = matches!(&item.shape, Shape::Curve(path, None) if path.is_closed());
        out.mark_if(is_ring && matches!(listed, Listed::Land { .. } | Listed::OnNet(_)), Tag::Unfilled);
        out.attach_set(item.properties);
        let pointer = out.shape(&item.shape, look, &self.figures);
        match item.shape {
            Shape::Figure(instance) => members.push_instance(pointer, self.figures[instance.figure.index()]),
            _ => members.pointers.push(pointer),
        }
        if let Shape::Area(area) = &item.shape {
            match listed {
                Listed::Land { .. } if !is_hidden => out.pad_package_type(),
                Listed::OnNet(flow) if look.flow.is_some() => out.function(Tag::ShapeFunction, flow.function),
                _ => {}
            }
            members.pointers.push(out.fill(pointer, area, look));
        }
        if let Listed::OnNet(flow) = listed {
            if look.flow.is_some() { &mut flow.joins } else { &mut flow.not_joined }.push(pointer);
        }
        pointer
    }

    pub(super) fn hole(&mut self, hole: &Hole) -> Pointer {
        let out = &mut self.out;
        let entry = Entry { level: self.levels.of_drill(out, hole), ..property_entry(form::DRILLED_HOLE) };
        // The source gives only the finished size, so it stands for the drill's too.
        let size = Datum::Real(hole.diameter);
        let [plated, first, last] = [hole.plated.into(), hole.span.0 as i32, hole.span.1 as i32].map(Datum::Integer);
        out.attach(entry, &[size, size, plated, first, last]);
        out.mark_if(hole.kind == HoleKind::Backdrill, Tag::HoleBackdrill);
        out.mark_if(hole.kind == HoleKind::Square, Tag::HoleSquare);
        out.mark(Tag::PhysicalOutline);
        if entry.level == 0 {
            out.supply(Tag::ThroughHole, &[Datum::Logical(true)], Default::default());
        }
        let level = self.levels.of_hole(out, hole);
        out.point(hole.at, Look { level, ..Look::default() })
    }
}

fn attach_role(out: &mut Entities<'_>, role: Role, level: i32) {
    match role {
        Role::Artwork => {}
        Role::LayerOutline => out.mark(Tag::LayerOutline),
        Role::BodyOutline => out.mark(Tag::PhysicalOutline),
        Role::Slot { plated, reach } => {
            out.mark(Tag::PhysicalOutline);
            out.mark(Tag::Slot);
            out.mark_if(plated, Tag::SlotPlated);
            out.mark_if(reach != Reach::Through, Tag::SlotPartial);
            match reach {
                Reach::Layers(first, last) => {
                    out.tag(Tag::SlotLayers, &[first as i32, last as i32].map(Datum::Integer))
                }
                Reach::Depth { from, depth } => {
                    out.tag(Tag::SlotDepth, &[Datum::Text(from.as_str()), Datum::Real(depth)])
                }
                Reach::Floor { from, left } => {
                    out.tag(Tag::SlotFloor, &[Datum::Text(from.as_str()), Datum::Real(left)])
                }
                Reach::Through | Reach::Unknown => {}
            }
        }
        Role::SlotIsland => out.mark(Tag::SlotIsland),
        Role::Fiducial(scope, side) => out.tag(Tag::Fiducial, &[scope.keyword(), side.as_str()].map(Datum::Text)),
        Role::Keep { vias, components, traces } => attach_keep(out, [vias, components, traces], level),
        Role::WireBond => out.mark(Tag::WireBond),
        Role::JumperWire => out.mark(Tag::JumperWire),
    }
}

fn attach_keep(out: &mut Entities<'_>, restrictions @ [vias, components, traces]: [Restriction; 3], level: i32) {
    let values = restrictions.map(|restriction| Datum::Integer(restriction as i32));
    out.attach(Entry { level, ..property_entry(form::REGION_RESTRICTION) }, &values);
    match components {
        Restriction::None => {}
        Restriction::Inside => out.tag(Tag::ComponentKeep, &[Datum::Text("in")]),
        Restriction::Outside => out.tag(Tag::ComponentKeep, &[Datum::Text("out")]),
    }
    out.mark_if(vias != Restriction::None, Tag::ViaKeep);
    out.mark_if(traces != Restriction::None, Tag::TraceKeep);
    out.mark_if(restrictions.contains(&Restriction::Inside), Tag::Keepin);
    out.mark_if(restrictions.contains(&Restriction::Outside), Tag::Keepout);
}
