//! Attributes as plain text.

use crate::ipc::{Attr, Element, Tag};

/// An attribute as text, whatever its type; empty if it is missing.
pub fn spelled(element: Element, attr: Attr) -> String {
    element.get(attr).map(|value| value.spelled(&element.document().names)).unwrap_or_default()
}

/// Those of the attributes that are stated, with spaces between.
pub fn joined(element: Element, attrs: &[Attr]) -> String {
    attrs.iter().map(|&attr| spelled(element, attr)).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

pub fn children<'a>(element: Element<'a>, tag: Tag) -> impl Iterator<Item = Element<'a>> + Clone {
    element.children().filter(move |child| child.tag() == tag)
}

/// The elements of one kind in the file's frame, without a walk through its steps and dictionaries.
pub fn in_frame(root: Element<'_>, tag: Tag) -> Vec<Element<'_>> {
    let mut found = Vec::new();
    for child in root.children() {
        match child.tag() {
            other if other == tag => found.push(child),
            Tag::Ecad | Tag::CadHeader | Tag::CadData | Tag::LayerDesc | Tag::StepList => {
                found.extend(in_frame(child, tag));
            }
            _ => {}
        }
    }
    found
}
