//! Decides what each shape of a layer becomes: a pad a flash, a track a draw, and an area a region.

use rustc_hash::FxHashMap;

use super::aperture::Template;
use super::attributes::{Attributes, Net, Owner};
use super::image::{Image, Kind, ToolId};
use super::pen::Pen;
use super::pours::{self, Method, Pour};
use crate::fab::films::{Film, Purpose};
use crate::fab::grid::{self, Nanometres, tolerance};
use crate::fab::layout::{Copy, Entry, Layout, covers};
use crate::geometry::{Lettering, LineEnd, Path, Placement, Point, Region, Stroke};
use crate::lep::{Area, FiducialScope, Item, LevelId, Named, NetId, PadstackId, Role, Shape, Site, SiteId, Text};
use crate::warning::{Position, WarningKind, Warnings};

/// The image of a film, and the warnings of drawing it.
pub fn paint<'a>(layout: &'a Layout, film: &'a Film) -> (Image<'a>, Warnings) {
    let mut painter = Painter {
        layout,
        film,
        image: Image::default(),
        pours: Vec::new(),
        stamps: FxHashMap::default(),
        warnings: Warnings::default(),
    };
    for copy in &layout.copies {
        for &level in film.levels_of(copy.facing()) {
            for &entry in layout.contents(copy.step).on(level) {
                match entry {
                    Entry::Item(index) => painter.item(copy, index as usize, level),
                    Entry::Land(site, index) => painter.land(copy, site, index as usize, level),
                }
            }
        }
    }
    painter.finish_pours();
    (painter.image, painter.warnings)
}

/// What the objects made of one shape say about themselves, and where the source states it.
#[derive(Clone, Copy)]
struct Label<'a> {
    function: &'static str,
    attributes: Attributes<'a>,
    level: LevelId,
    position: Position,
}

/// A land as it is turned at some site. Most are met many times.
#[derive(PartialEq, Eq, Hash)]
struct StampKey {
    land: (PadstackId, usize, LevelId),
    turn: (u64, bool),
    function: &'static str,
}

/// An aperture, and how far from its site's origin it is flashed.
type Stamp = (ToolId, Point);

struct Painter<'a> {
    layout: &'a Layout<'a>,
    film: &'a Film,
    image: Image<'a>,
    pours: Vec<Pour<Label<'a>>>,
    stamps: FxHashMap<StampKey, Option<Stamp>>,
    warnings: Warnings,
}

impl<'a> Painter<'a> {
    fn is_copper(&self) -> bool {
        matches!(self.film.purpose, Purpose::Copper(_))
    }

    /// The function of everything on a layer that is not copper.
    fn plain_function(&self) -> &'static str {
        if self.film.purpose == Purpose::Other { "" } else { "Material" }
    }

    fn net(&self, copy: &Copy, net: Option<NetId>) -> Net<'a> {
        let nets = &self.layout.design.steps[copy.step].nets;
        let net = net.filter(|_| self.is_copper());
        net.map_or(Net::Unknown, |net| Net::Named(self.layout.names.of(Named::Net, nets[net].name)))
    }

    fn item(&mut self, copy: &'a Copy, index: usize, level: LevelId) {
        let item = &self.layout.design.steps[copy.step].items[index];
        let function = match item.role {
            _ if !self.is_copper() => self.plain_function(),
            Role::Fiducial(scope, _) => fiducial_function(scope),
            // Where the source names no nets, any copper may conduct.
            _ if item.net.is_some() || !self.layout.contents(copy.step).has_net_copper => "Conductor",
            _ => "NonConductor",
        };
        let attributes = Attributes { prefix: &copy.prefix, net: self.net(copy, item.net), owner: Owner::Board };
        let label = Label { function, attributes, level, position: item.position };
        let is_pad = matches!(item.role, Role::Fiducial(..));
        match is_pad.then(|| self.stamp(item, copy.placement, label)).flatten() {
            Some((tool, at)) => self.add(Kind::Flash, tool, label, at, |pen| pen.flash(at)),
            None => self.shapes(item, copy.placement, label),
        }
    }

    fn land(&mut self, copy: &'a Copy, id: SiteId, index: usize, level: LevelId) {
        let design = self.layout.design;
        let step = &design.steps[copy.step];
        let site = &step.sites[id];
        let land = &design.padstacks[site.padstack].lands[index];
        let pin = self.layout.contents(copy.step).pin(id);
        let owner = match pin {
            Some((part, number)) if self.is_copper() && !number.is_empty() => Owner::Pin(part, number),
            Some((part, _)) => Owner::Part(part),
            None => Owner::Board,
        };
        let net = match self.net(copy, site.net) {
            Net::Unknown if self.is_copper() && pin.is_some() && !step.nets.is_empty() => Net::Unconnected,
            net => net,
        };
        let function =
            if self.is_copper() { self.pad_function(copy, site, land, pin.is_some()) } else { self.plain_function() };
        let label = Label {
            function,
            attributes: Attributes { prefix: &copy.prefix, net, owner },
            level,
            position: site.position,
        };

        let placement = site.placement.then(copy.placement);
        let turn = (placement.rotation.to_bits(), placement.mirror);
        let key = StampKey { land: (site.padstack, index, level), turn, function };
        let stamp = self.stamps.get(&key).copied().unwrap_or_else(|| {
            let stamp = self.stamp(land, Placement { at: Point::ORIGIN, ..placement }, label);
            self.stamps.insert(key, stamp);
            stamp
        });
        match stamp {
            Some((tool, offset)) => {
                let at = self.layout.in_mm(placement).at + offset;
                self.add(Kind::Flash, tool, label, at, |pen| pen.flash(at));
            }
            None => self.shapes(land, placement, label),
        }
    }

    fn pad_function(&self, copy: &Copy, site: &Site, land: &Item, has_pin: bool) -> &'static str {
        let holes = &self.layout.design.padstacks[site.padstack].holes;
        if let Role::Fiducial(scope, _) = land.role {
            fiducial_function(scope)
        } else if site.via {
            "ViaPad"
        } else if holes.iter().any(|hole| hole.plated)
            || self.layout.contents(copy.step).has_plated_slot(site.placement)
        {
            "ComponentPad"
        } else if !holes.is_empty() {
            if has_pin { "ComponentPad" } else { "WasherPad" }
        } else if has_pin || self.film.side.is_some() {
            "SMDPad,CuDef"
        } else {
            "OtherPad,Undrilled"
        }
    }

    /// The one aperture that shows a pad, if there can be one.
    fn stamp(&mut self, pad: &'a Item, placement: Placement, label: Label) -> Option<Stamp> {
        let (layout, mut shapes) = (self.layout, Vec::new());
        layout.draw(pad, placement, label.level, &mut |drawn| {
            if drawn.role.is_material() && covers(drawn.shape) {
                match layout.shape_in_mm(drawn) {
                    Shape::Text(text) => shapes.extend(lettered(layout, &text)),
                    shape => shapes.push(shape),
                }
            }
        });
        let (template, at) = Template::of(&shapes)?;
        Some((self.image.tool(label.function, Some(template)), at))
    }

    /// Paints an item shape by shape.
    fn shapes(&mut self, item: &'a Item, placement: Placement, label: Label<'a>) {
        let (layout, is_drawing) = (self.layout, self.film.purpose == Purpose::Other);
        let (mut has_material, mut has_hairline) = (false, false);
        layout.draw(item, placement, label.level, &mut |drawn| {
            let is_shown = drawn.role.is_material() && covers(drawn.shape);
            has_material |= is_shown;
            has_hairline |= drawn.role.is_material() && matches!(drawn.shape, Shape::Curve(..));
            if is_shown || is_drawing {
                self.shape(layout.shape_in_mm(drawn), label);
            }
        });
        // KiCad gives each filled shape an edge without width, and nothing is lost with that.
        if has_hairline && !has_material && !is_drawing {
            let subject = format_args!("a line without width on layer {:?}", layout.level_name(label.level));
            self.warnings.add(WarningKind::Unrepresentable, label.position, subject);
        }
    }

    fn shape(&mut self, shape: Shape, label: Label<'a>) {
        match shape {
            Shape::Curve(path, Some(stroke)) if stroke.width > 0.0 => self.track(&path, stroke, label),
            Shape::Curve(path, _) => self.hairline(&path, label),
            Shape::Area(area) if area.solid => self.area(*area, label),
            Shape::Area(area) => {
                for path in area.islands.iter().chain([&area.outer]) {
                    self.hairline(path, label);
                }
            }
            // On copper a flash means a pad, which testers probe and CAM systems check for rings.
            Shape::Flash(flash) if self.is_copper() => self.area(flash.to_area(), label),
            Shape::Flash(flash) => match Template::of(&[shape]) {
                Some((template, at)) => {
                    let tool = self.image.tool(label.function, Some(template));
                    self.add(Kind::Flash, tool, label, at, |pen| pen.flash(at));
                }
                None => self.area(flash.to_area(), label),
            },
            Shape::Text(text) => {
                for stroke in lettered(self.layout, &text) {
                    self.shape(stroke, label);
                }
            }
            Shape::Point(_) | Shape::Figure(_) => {}
        }
    }

    fn track(&mut self, path: &Path, stroke: Stroke, label: Label<'a>) {
        let is_round = stroke.end == LineEnd::Round || path.is_closed();
        if is_round && Nanometres::of(stroke.width).is_in_reach() {
            let tool = self.image.tool(label.function, Some(Template::circle(stroke.width)));
            return self.add(Kind::Draw, tool, label, path.points[0], |pen| pen.draw(path));
        }
        // A draw has round ends.
        let covered = Region::union_of([&stroke.around(path, tolerance().chord)], tolerance());
        self.regions(&pours::pieces(covered), label);
    }

    /// A line without width is no material. Only a drawing shows it, with an aperture of no size.
    fn hairline(&mut self, path: &Path, label: Label<'a>) {
        let tool = self.image.tool(label.function, Some(Template::circle(0.0)));
        self.add(Kind::Draw, tool, label, path.points[0], |pen| pen.draw(path));
    }

    fn area(&mut self, Area { outer, islands, .. }: Area, label: Label<'a>) {
        if islands.is_empty() {
            self.regions(&[outer], label);
        } else {
            let islands = islands.into_iter().map(pours::with_arcs).collect();
            self.pours.push(Pour::new(pours::with_arcs(outer), islands, label));
        }
    }

    fn regions(&mut self, contours: &[Path], label: Label<'a>) {
        let tool = self.image.tool(label.function, None);
        for contour in contours {
            self.add(Kind::Region, tool, label, contour.points[0], |pen| pen.region(contour));
        }
    }

    fn finish_pours(&mut self) {
        let mut pours = std::mem::take(&mut self.pours);
        let methods = pours::arrange(&mut pours, |label| label.attributes);
        for ((pour, method), number) in pours.into_iter().zip(methods).zip(0..) {
            if method == Method::InPieces {
                self.regions(&pour.pieces(), pour.label);
                continue;
            }
            let tool = self.image.tool(pour.label.function, None);
            self.add(Kind::Pour(number), tool, pour.label, pour.outer.points[0], |pen| {
                pen.region(&pour.outer);
                pen.clear(&pour.islands);
            });
        }
    }

    fn add(&mut self, kind: Kind, tool: ToolId, label: Label<'a>, near: Point, draw: impl FnOnce(&mut Pen)) {
        if !self.image.add(kind, tool, label.attributes, draw) {
            let (layer, place) = (self.layout.level_name(label.level), grid::place(near));
            let subject = format_args!("a shape at {place} on layer {layer:?}, which reaches past Gerber's 2147 mm");
            self.warnings.add(WarningKind::Unrepresentable, label.position, subject);
        }
    }
}

fn fiducial_function(scope: FiducialScope) -> &'static str {
    match scope {
        FiducialScope::Component | FiducialScope::Cluster => "FiducialPad,Local",
        FiducialScope::Board => "FiducialPad,Global",
        FiducialScope::Panel => "FiducialPad,Panel",
    }
}

/// Text whose file names no glyphs, as strokes of our own font. The preflight warns of it.
fn lettered(layout: &Layout, text: &Text) -> Vec<Shape> {
    let Lettering { paths, stroke } = Lettering::new(&layout.design.names[text.string], text.size);
    paths.iter().map(|path| Shape::Curve(path.placed(text.placement), Some(stroke))).collect()
}
