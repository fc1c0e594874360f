//! From a [`Document`] to UTF-8 XML, which is well formed whatever the document holds.

mod markup;
mod spelling;

use std::io::Write;

use md5::{Digest, Md5};

use super::{Document, checksum};
use crate::error::Result;
use crate::warning::Warnings;
use markup::Markup;

/// How many elements are formatted between writes.
const BATCH: u32 = 2048;

/// Writes the document, and the MD5 trailer if `checksum` is set.
pub fn write(document: &Document, checksum: bool, out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")?;
    let mut digest = checksum.then(Md5::new);
    let count = document.root().descendants().len() as u32 + 1;
    let mut markup = Markup::new(document);
    for start in (0..count).step_by(BATCH as usize) {
        let bytes = markup.format(start..count.min(start + BATCH), warnings);
        if let Some(digest) = &mut digest {
            digest.update(bytes);
        }
        out.write_all(bytes)?;
    }
    writeln!(out, "{}", digest.map(checksum::trailer).unwrap_or_default())?;
    Ok(out.flush()?)
}
