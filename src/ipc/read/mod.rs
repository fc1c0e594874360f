//! From bytes to a [`Document`].

mod attributes;
mod encoding;
pub(super) mod halves;
mod lines;
mod namespaces;
mod parser;
mod steps;
mod syntax;

use super::{Checksum, Document, checksum};
use crate::error::Result;
use crate::warning::{Position, WarningKind, Warnings};

/// Reads a file of any revision and encoding, keeping whatever it does not know.
pub fn read(bytes: &[u8], warnings: &mut Warnings) -> Result<Document> {
    let (text, encoding) = encoding::decode(bytes, warnings);
    let (xml, trailer) = checksum::split(&text);
    let (mut document, root) = halves::parse(xml)?.finish(warnings)?;
    if let Some(trailer) = trailer {
        // A file that was resaved in another encoding keeps the digest of its UTF-8 form.
        let valid = checksum::matches(root.as_bytes(), trailer)
            || checksum::matches(&encoding::encode(root, encoding), trailer);
        document.checksum = if valid { Checksum::Valid } else { Checksum::Wrong };
        if !valid {
            warnings.add(WarningKind::Checksum, Position::File, "");
        }
    }
    Ok(document)
}
