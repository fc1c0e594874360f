//! The zip archive, and the names in it.

use std::io::Cursor;

use rustc_hash::FxHashSet;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, PreparedZipFile, System, ZipWriter};

use crate::error::Result;

/// The most characters that a step or a layer gives to a file's name.
const LONGEST_WORD: usize = 48;
/// Deflate takes most of an export's time. Its default level takes several times longer, to save a tenth.
const COMPRESSION_LEVEL: i64 = 2;

/// What a Gerber or drill file says that it is. The job file repeats it.
#[derive(Clone, Debug)]
pub struct Identity {
    /// The fields of `.FileFunction`.
    pub function: String,
    /// Whether the file shows where there is no material.
    pub negative: bool,
}

impl Identity {
    pub fn positive(function: impl Into<String>) -> Self {
        Self { function: function.into(), negative: false }
    }

    pub fn polarity(&self) -> &'static str {
        if self.negative { "Negative" } else { "Positive" }
    }
}

/// One file, compressed.
pub struct Member {
    pub name: String,
    /// What it holds, for the summary.
    pub description: String,
    pub identity: Option<Identity>,
    packed: PreparedZipFile,
}

impl Member {
    pub fn new(name: String, description: String, identity: Option<Identity>, content: &[u8]) -> Result<Self> {
        // These options leave the date at the format's first day, and nothing else depends on the machine.
        let options = SimpleFileOptions::DEFAULT
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(COMPRESSION_LEVEL))
            .system(System::Unix)
            .unix_permissions(0o644);
        let packed = PreparedZipFile::from_data(&name, options, content).map_err(std::io::Error::from)?;
        Ok(Self { name, description, identity, packed })
    }
}

/// The archive of these files, in this order.
pub fn join(members: Vec<Member>) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for member in members {
        archive.add_prepared_file(member.packed).map_err(std::io::Error::from)?;
    }
    Ok(archive.finish().map_err(std::io::Error::from)?.into_inner())
}

/// Gives out names that unpack safely on any system: short, of ASCII letters, digits, `-` and `_`, with no folder,
/// and distinct even where letter case is ignored.
pub struct FileNames {
    stem: String,
    taken: FxHashSet<String>,
}

impl FileNames {
    pub fn new(title: &str) -> Self {
        let stem = Some(safe(title)).filter(|stem| !stem.is_empty()).unwrap_or_else(|| "board".into());
        Self { stem, taken: FxHashSet::default() }
    }

    /// With its two words, no name can be one that Windows keeps for a device.
    pub fn claim(&mut self, label: &str, extension: &str) -> String {
        let wanted = format!("{}-{}", self.stem, safe(label));
        let mut name = format!("{wanted}.{extension}");
        let mut serial = 1;
        while !self.taken.insert(name.to_ascii_lowercase()) {
            serial += 1;
            name = format!("{wanted}_{serial}.{extension}");
        }
        name
    }
}

fn safe(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join("_");
    // A leading hyphen would make the name an option to any command.
    joined.trim_start_matches(['-', '_']).chars().take(LONGEST_WORD).collect()
}
