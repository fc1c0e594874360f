//! Tests of the XML layer, through small files written inline.

mod compare;
mod conform;
mod generated;
mod keys;
mod read;
mod validate;
mod write;

use super::{Document, Element, NAMESPACE, Tag};
use crate::warning::{WarningKind, Warnings};

/// A revision C file with this inside its root.
fn file(body: &str) -> String {
    format!(r#"<IPC-2581 revision="C" xmlns="{NAMESPACE}">{body}</IPC-2581>"#)
}

/// A file with one layer and one step.
fn board(content: &str, step: &str) -> String {
    file(&format!(
        r#"<Content>{content}</Content><Ecad name="E"><CadHeader units="MILLIMETER"/><CadData>
        <Layer name="Top" layerFunction="CONDUCTOR" side="TOP" polarity="POSITIVE"/>
        <Step name="S"><Datum x="0" y="0"/>{step}</Step></CadData></Ecad>"#
    ))
}

fn on_top(sets: &str) -> String {
    format!(r#"<LayerFeature layerRef="Top">{sets}</LayerFeature>"#)
}

fn read_warning(bytes: impl AsRef<[u8]>) -> (Document, Warnings) {
    let mut warnings = Warnings::default();
    (super::read(bytes.as_ref(), &mut warnings).unwrap(), warnings)
}

fn parsed(xml: impl AsRef<[u8]>) -> Document {
    read_warning(xml).0
}

fn written(document: &Document) -> String {
    let mut out = Vec::new();
    super::write(document, false, &mut out, &mut Warnings::default()).unwrap();
    String::from_utf8(out).unwrap()
}

/// The document on one line, to look for fragments in.
fn flat(document: &Document) -> String {
    written(document).lines().map(str::trim).collect()
}

fn find(document: &Document, tag: Tag) -> Element<'_> {
    document.root().descendants().find(|element| element.tag() == tag).unwrap()
}

fn subjects(warnings: &Warnings, kind: WarningKind) -> Vec<&str> {
    let of_kind = warnings.as_slice().iter().filter(|warning| warning.kind == kind);
    of_kind.flat_map(|warning| &warning.subjects).map(String::as_str).collect()
}
