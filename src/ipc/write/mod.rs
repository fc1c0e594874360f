//! From a [`Document`] to UTF-8 XML, which is well formed whatever the document holds.

mod markup;
mod spelling;

use std::io::Write;

use md5::{Digest, Md5};
use rayon::prelude::*;

use super::{Document, checksum};
use crate::error::Result;
use crate::warning::Warnings;
use markup::Markup;

/// How many elements one thread formats at a time.
const BATCH: u32 = 512;
/// How many batches are formatted between writes. Their buffers are reused, since fresh memory is slow.
const BATCHES: u32 = 8;

/// Writes the document, and the MD5 trailer if `checksum` is set.
pub fn write(document: &Document, checksum: bool, out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")?;
    let mut digest = checksum.then(Md5::new);
    let count = document.root().descendants().len() as u32 + 1;
    let mut markups: Vec<_> = (0..BATCHES).map(|_| Markup::new(document)).collect();
    for round in (0..count).step_by((BATCH * BATCHES) as usize) {
        let busy = &mut markups[..(count - round).div_ceil(BATCH).min(BATCHES) as usize];
        let format = |(batch, markup): (usize, &mut Markup<'_>)| {
            let (start, mut warnings) = (round + batch as u32 * BATCH, Warnings::default());
            markup.format(start..count.min(start + BATCH), &mut warnings);
            warnings
        };
        let found: Vec<_> = busy.par_iter_mut().enumerate().map(format).collect();
        for (markup, found) in busy.iter().zip(found) {
            warnings.merge(found.as_slice());
            if let Some(digest) = &mut digest {
                digest.update(markup.bytes());
            }
            out.write_all(markup.bytes())?;
        }
    }
    writeln!(out, "{}", digest.map(checksum::trailer).unwrap_or_default())?;
    Ok(out.flush()?)
}
