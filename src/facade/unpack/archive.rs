//! Finds the one board in a zip archive, whatever else travels with it.

use std::io::{Cursor, Read};

use zip::result::ZipError;
use zip::{CompressionMethod as Method, SUPPORTED_COMPRESSION_METHODS, ZipArchive};

use super::{Extent, Layer, limit, refusal};
use crate::error::{ErrorKind, Result};
use crate::facade::format::{Format, is_odb_path, opens_as_board};
use crate::limits;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

impl Layer<'_> {
    pub(super) fn only_board(self, zip: &[u8]) -> Result<(Format, Vec<u8>)> {
        let mut archive = ZipArchive::new(Cursor::new(zip)).map_err(|cause| match cause {
            ZipError::UnsupportedArchive(what) => {
                refusal(format!("the zip archive is of a kind that is not read: {what}"))
            }
            cause => self.damaged(cause),
        })?;
        if archive.len() > limits::ZIP_MEMBERS {
            return Err(limit(format!("the zip archive holds more than the limit of {} files", limits::ZIP_MEMBERS)));
        }
        let names: Vec<String> = archive.file_names().map(|name| name.unwrap_or_default().into()).collect();
        let (mut boards, mut lookalikes) = (Vec::new(), Vec::new());
        let (mut unopened, mut trouble) = (None, None);
        for (index, name) in names.iter().enumerate().filter(|(_, name)| !name.ends_with('/')) {
            if let Some(obstacle) = obstacle(&mut archive, index) {
                unopened.get_or_insert_with(|| format!("{name} in the zip archive is {obstacle}; unpack it first"));
                continue;
            }
            match (Self { extent: Extent::Head, ..self }).member(&mut archive, index) {
                Ok((_, head)) if opens_as_board(&head) => boards.push(index),
                Ok(_) => lookalikes.push(index),
                Err(error) if error.kind() != ErrorKind::Format => {
                    unopened.get_or_insert_with(|| format!("{name} in the zip archive: {}", error.message()));
                }
                Err(error) => _ = trouble.get_or_insert_with(|| format!(" ({name}: {})", error.message())),
            }
        }
        // A log may quote a board. With nothing better, the reader can say what is wrong with such a file.
        if boards.is_empty() && unopened.is_none() {
            boards = lookalikes;
        }
        Err(refusal(match (&boards[..], unopened) {
            (&[index], _) => return self.member(&mut archive, index),
            ([], _) if names.iter().any(|name| is_odb_path(name)) => {
                "the file is an ODB++ job, not IPC-2581 or IGES".into()
            }
            ([], Some(unopened)) => unopened,
            ([], None) => format!("the zip archive holds no IPC-2581 or IGES file{}", trouble.unwrap_or_default()),
            (&[first, second, ..], _) => format!(
                "the zip archive holds {} boards, among them {} and {}; unpack it and convert the folder",
                boards.len(),
                names[first],
                names[second]
            ),
        }))
    }

    fn member(self, archive: &mut Archive, index: usize) -> Result<(Format, Vec<u8>)> {
        let mut member = archive.by_index(index).map_err(|cause| refusal(cause.to_string()))?;
        let mut signature = Vec::new();
        (&mut member).take(4).read_to_end(&mut signature).map_err(|cause| self.damaged(cause))?;
        // Searching archives within archives would multiply the work at each level.
        if signature == b"PK\x03\x04" {
            return Err(refusal("an archive within an archive is not opened"));
        }
        self.read(&mut signature.chain(member), None)
    }
}

/// Why a sound member cannot be unpacked.
fn obstacle(archive: &mut Archive, index: usize) -> Option<String> {
    const NAMES: [(Method, &str); 8] = [
        (Method::SHRINK, "Shrink"),
        (Method::IMPLODE, "Implode"),
        (Method::DEFLATE64, "Deflate64"),
        (Method::BZIP2, "bzip2"),
        (Method::LZMA, "LZMA"),
        (Method::ZSTD, "Zstandard"),
        (Method::XZ, "XZ"),
        (Method::PPMD, "PPMd"),
    ];
    let member = archive.by_index_raw(index).ok()?;
    let method = member.compression();
    if member.encrypted() {
        return Some("protected by a password".into());
    }
    if SUPPORTED_COMPRESSION_METHODS.contains(&method) {
        return None;
    }
    let name = NAMES.iter().find(|row| row.0 == method).map_or_else(|| format!("method {method}"), |row| row.1.into());
    Some(format!("compressed with {name}, which lepconv does not read"))
}
