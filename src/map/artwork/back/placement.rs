//! Writes an element's Xform and Location.

use crate::geometry::{Placement, Point};
use crate::ipc::{Attr, Tag};
use crate::map::artwork::xform::{XY, Xform};
use crate::map::context::Back;
use crate::map::notes::Draft;

/// Writes a Location and orientation into the element. A spelling such as `rotation="360"`
/// stays for as long as it is true.
pub fn place(cx: &Back, draft: &mut Draft, placement: Placement) {
    let stated = Xform::of_draft(draft, cx.names()).placement;
    let missing = |draft: &Draft, tag| draft.child(tag).is_none();
    if missing(draft, Tag::Location) && placement.at != Point::ORIGIN {
        let index = draft.children.iter().position(|child| child.tag == Tag::Xform).map_or(0, |index| index + 1);
        draft.children.insert(index, Draft::new(Tag::Location));
    }
    if let Some(location) = draft.child_mut(Tag::Location) {
        location.fill_or_add_point(XY, placement.at);
    }
    if missing(draft, Tag::Xform) && placement.rotation == 0.0 && !placement.mirror {
        return;
    }
    let xform = draft.ensure_before(Tag::Xform, &[Tag::Location]);
    if stated.rotation != placement.rotation || xform.is_vacant(Attr::Rotation) {
        xform.set(Attr::Rotation, placement.rotation);
    }
    if stated.mirror != placement.mirror || xform.is_vacant(Attr::Mirror) {
        xform.set(Attr::Mirror, placement.mirror);
    }
}

/// A new element with this placement.
pub fn placed(cx: &Back, tag: Tag, placement: Placement) -> Draft {
    let mut draft = Draft::new(tag).holding([Draft::new(Tag::Location).at(placement.at)]);
    place(cx, &mut draft, placement);
    draft
}
