//! The rules for IPC-2581.

mod pins;
mod references;

use super::report::Findings;
use super::rules::Rule;
use crate::ipc::{self, Checksum, Document, Tag, ViolationKind};
use crate::lep::Design;
use crate::warning::Position;

pub fn check(document: &Document, design: &Design, findings: &mut Findings) {
    if document.checksum == Checksum::Wrong {
        findings.add(Rule::XmlChecksum, Position::File, "the file was changed or damaged after it was written");
    }
    for violation in ipc::validate(document) {
        let rule = match violation.kind {
            ViolationKind::Missing => Rule::XmlMissing,
            ViolationKind::IllegalValue => Rule::XmlValue,
            ViolationKind::IllegalName => Rule::XmlName,
            ViolationKind::IllegalElement | ViolationKind::IllegalAttribute => Rule::XmlUnexpected,
            ViolationKind::Order => Rule::XmlOrder,
        };
        findings.add(rule, violation.position, violation.message);
    }
    references::check(document, findings);
    check_contours(document, findings);
    design.steps.iter().for_each(|step| pins::check(design, step, findings));
}

fn check_contours(document: &Document, findings: &mut Findings) {
    for element in document.root().descendants().filter(|element| matches!(element.tag(), Tag::Polygon | Tag::Cutout)) {
        if let Some([first, .., last]) = element.path().map(|path| path.points.as_slice())
            && first != last
        {
            let (tag, gap) = (element.tag().name(&document.names), first.distance(*last) as f32);
            let message = format_args!("{tag} ends {gap} from its start at ({}, {})", first.x, first.y);
            findings.add(Rule::XmlOpenContour, element.position(), message);
        }
    }
}
