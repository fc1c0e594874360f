//! Stand-ins for required elements.

use super::{Conformer, Node};
use crate::geometry::{Bounds, Path, Point};
use crate::ipc::revision::{Edition, Place};
use crate::ipc::{Attr, Tag, Value};
use crate::warning::WarningKind;

impl Conformer<'_> {
    /// Supplies the attributes whose best stand-in is elsewhere in the file, so that references still resolve.
    pub(super) fn supply_headers(&mut self, root: &mut Node) {
        let first = |tag, attrs: &[Attr]| {
            let holder = root.child(Tag::LogisticHeader)?.child(tag)?;
            attrs.iter().find_map(|&attr| holder.name(attr)).map(Value::Text)
        };
        let (role, enterprise) = (first(Tag::Role, &[Attr::Id, Attr::Name]), first(Tag::Enterprise, &[Attr::Id]));
        root.visit_mut(&mut |node| match node.tag {
            Tag::Content => self.borrow(node, Attr::RoleRef, role),
            Tag::Role => self.borrow(node, Attr::RoleFunction, node.get(Attr::Id).or(node.get(Attr::Name))),
            Tag::Person => {
                self.borrow(node, Attr::RoleRef, role);
                self.borrow(node, Attr::EnterpriseRef, enterprise);
            }
            Tag::HistoryRecord => self.borrow(node, Attr::LastChange, node.get(Attr::Origination)),
            Tag::BomItem => {
                let designator = node.child(Tag::RefDes).and_then(|designator| designator.get(Attr::Name));
                self.borrow(node, Attr::OemDesignNumberRef, node.get(Attr::InternalPartNumber).or(designator));
                let category = node.get(Attr::Category);
                self.borrow(node.ensure(Tag::Characteristics), Attr::Category, category);
            }
            _ => {}
        });
    }

    fn borrow(&mut self, node: &mut Node, attr: Attr, value: Option<Value>) {
        let is_required =
            self.edition.rule(node.tag).and_then(|rule| rule.attribute(attr)).is_some_and(|rule| rule.required);
        if let Some(value) = value.filter(|_| is_required && node.name(attr).is_none_or(|name| name.is_empty())) {
            self.warn_attribute(WarningKind::Supplied, node, attr, "");
            node.set(attr, value);
        }
    }
}

/// A child for an empty place. There is none if the parent means nothing without it, as a net without pins.
pub fn stand_in(parent: &Node, place: &Place, edition: Edition) -> Option<Node> {
    use Tag::*;
    let blank = |tag| Some(Node::new(tag, parent.position));
    match (parent.tag, place.tags) {
        (Package | VplPackage | AssemblyDrawing, [Outline]) => {
            let polygon = blank(Polygon)?.with_path(Path::polygon(extent(parent).corners()));
            Some(blank(Outline)?.holding([polygon]))
        }
        (Pin | Pad | LayerPad | PhyNetPoint | PadstackPadDef | EntryStandard, tags) if tags.contains(&Circle) => {
            blank(Circle)
        }
        (EntryUser, _) => blank(UserSpecial),
        (_, [LineDesc, ..]) => blank(LineDesc),
        // A file of specifications alone needs no layer or step made up for it.
        (CadData, _) if parent.children.is_empty() && edition != Edition::Iec => None,
        (_, &[tag]) if is_formality(tag) => blank(tag),
        _ => None,
    }
}

/// Whether an element with blank values says nothing false about the board.
fn is_formality(tag: Tag) -> bool {
    use Tag::*;
    matches!(tag, Content | FunctionMode | LogisticHeader | Role | Enterprise | Person)
        || matches!(tag, HistoryRecord | FileRevision | SoftwarePackage | Certification)
        || matches!(tag, BomHeader | Characteristics | File | AvlHeader | AvlMpn | AvlVendor)
        || matches!(tag, Ecad | CadHeader | CadData | LayerDesc | Layer | Step | Modification)
        || matches!(tag, Datum | Location | Span | BoundingBox)
}

/// The box around the places of everything within.
fn extent(node: &Node) -> Bounds {
    let mut places = Vec::new();
    node.visit(&mut |node| {
        if node.tag == Tag::Location {
            places.push(Point::new(node.number_or_zero(Attr::X), node.number_or_zero(Attr::Y)));
        }
    });
    Bounds::of(if places.is_empty() { vec![Point::ORIGIN] } else { places })
}
