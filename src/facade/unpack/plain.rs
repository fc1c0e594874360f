//! Reads a large file that has no wrapping on two threads. Filling fresh memory is an eighth of a conversion.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use crate::facade::format::{Format, HEAD_BYTES};
use crate::limits;

/// Below this many bytes, a second thread costs more than it saves.
const WORTH_HALVING: u64 = 4 << 20;

/// Less is not tried first: once glibc has freed a block of up to 32 MiB, it holds on to later ones, which raises the peak.
const SURELY_AVAILABLE: u64 = 64 << 20;

/// `None` for any other file, and after any failure, which [`super::unpack`] will then explain.
pub fn read_plain(path: &Path, length: u64) -> Option<(Format, Vec<u8>)> {
    if !(WORTH_HALVING..=limits::INPUT_BYTES).contains(&length) {
        return None;
    }
    let (mut first, mut second) = (File::open(path).ok()?, File::open(path).ok()?);
    let stamp = |file: &File| file.metadata().ok().map(|metadata| (metadata.len(), metadata.modified().ok()));
    let mut head = vec![0; HEAD_BYTES];
    first.read_exact(&mut head).ok()?;
    let format = Format::of_head(&head).ok().filter(|_| super::Wrapping::of(&head).is_none())?;

    // Zeroed memory comes untouched from the system, but cannot be asked for in a way that may fail.
    if length > SURELY_AVAILABLE {
        Vec::<u8>::new().try_reserve_exact(length as usize).ok()?;
    }
    let mut bytes = vec![0; length as usize];
    let (front, back) = bytes.split_at_mut(length as usize / 2);
    first.rewind().and(second.seek(SeekFrom::Start(length / 2))).ok()?;
    let (front, back) = rayon::join(|| first.read_exact(front), || second.read_exact(back));
    front.and(back).ok()?;
    // The file may have been changed or replaced meanwhile.
    (stamp(&first)? == stamp(&second)? && stamp(&first)?.0 == length).then_some((format, bytes))
}
