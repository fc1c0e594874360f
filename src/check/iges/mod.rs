//! The rules of IGES 5.3 itself. The reader forgives what it can, so syntax is judged from the bytes.

mod catalogue;
mod directory;
mod entities;
mod fields;
mod global;
mod parameters;
mod records;
#[cfg(test)]
mod tests;

use global::Global;
use records::Sections;

use super::protocol;
use super::report::Findings;
use super::space::Space;
use crate::iges::File;

pub fn check(bytes: &[u8], file: &File, findings: &mut Findings) {
    let global = check_syntax(bytes, findings);
    let space = Space::new(file, global.map_or(0.0, |global| global.resolution));
    entities::check(space, findings);
    match global {
        Some(Global { claims_lep: true, .. }) => protocol::check(space, findings),
        Some(_) => {}
        None => findings.skip("the rules of the LEP protocol", "there is no Global section to claim it"),
    }
}

fn check_syntax(bytes: &[u8], findings: &mut Findings) -> Option<Global> {
    let sections = Sections::read(bytes, findings);
    let global = Global::check(sections.get(b'G'), findings)?;
    if sections.compressed {
        findings.skip("the layout of directory and parameter lines", "the file is in the compressed form");
    } else {
        directory::check(&sections, global.delimiters, findings);
    }
    Some(global)
}
