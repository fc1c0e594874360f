//! Remembers what each output of a batch was made from, so that a rerun can skip it.
//!
//! It is a file of JSON lines at the top of the output folder. A line is added just before its
//! output is renamed into place, and counts only while that output is untouched, so an interrupt at
//! any moment leaves the journal true.

use std::collections::HashMap;
use std::fs::{self, File, Metadata};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::cli::failure::{InFile, Result};
use crate::cli::output::Output;

const NAME: &str = ".lepconv-journal";

/// Changes whenever a file does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    modified: SystemTime,
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Option<Self> {
        Some(Self { bytes: metadata.len(), modified: metadata.modified().ok()? })
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::of(&fs::metadata(path).ok()?)
    }
}

/// Everything that decides an output's content.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    /// The input's path from the journal's folder, so that the two can move together.
    pub input: String,
    pub stamp: Option<Stamp>,
    /// lepconv's version and the options.
    pub settings: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Entry {
    /// The output's path below the journal's folder.
    output: String,
    stamp: Option<Stamp>,
    pub recipe: Recipe,
    /// The output's fields in the JSON report.
    pub fields: serde_json::Value,
}

pub struct Journal {
    folder: PathBuf,
    /// By output: those that are as lepconv left them.
    entries: HashMap<String, Entry>,
    /// Whether the file has lines that no longer count. The first addition clears them away.
    stale: Mutex<bool>,
}

impl Journal {
    pub fn read(folder: &Path) -> Self {
        let text = fs::read_to_string(folder.join(NAME)).unwrap_or_default();
        let entries = text.lines().filter_map(|line| serde_json::from_str::<Entry>(line).ok());
        let entries: HashMap<_, _> = entries
            .filter(|entry| entry.stamp.is_some() && entry.stamp == Stamp::of_path(&folder.join(&entry.output)))
            .map(|entry| (entry.output.clone(), entry))
            .collect();
        let stale = entries.len() < text.lines().count() || !(text.is_empty() || text.ends_with('\n'));
        Self { folder: folder.into(), entries, stale: Mutex::new(stale) }
    }

    /// What an output was made from, if lepconv made it and nothing has touched it since.
    pub fn entry(&self, output: &Path) -> Option<&Entry> {
        self.entries.get(&self.key(output))
    }

    /// How a [`Recipe`] of this journal names an input.
    pub fn name_of(&self, input: &Path) -> String {
        let (input, folder) = (crate::cli::paths::identity(input), crate::cli::paths::identity(&self.folder.join(".")));
        let shared = input.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
        let up = folder.components().skip(shared).map(|_| std::path::Component::ParentDir);
        spelled(&up.chain(input.components().skip(shared)).collect::<PathBuf>())
    }

    /// Records an output that is written but not yet in place.
    pub fn add(&self, output: &mut Output, recipe: Recipe, fields: serde_json::Value) -> Result<()> {
        let stamp = output.metadata().as_ref().and_then(Stamp::of);
        let entry = Entry { output: self.key(output.name()), stamp, recipe, fields };
        let path = self.folder.join(NAME);
        let mut stale = self.stale.lock().unwrap_or_else(PoisonError::into_inner);
        if std::mem::take(&mut *stale) {
            Output::open(&path)?.write(|out| Ok(self.entries.values().try_for_each(|entry| entry.write(out))?))?;
        }
        File::options().create(true).append(true).open(&path).and_then(|mut file| entry.write(&mut file)).in_file(&path)
    }

    fn key(&self, output: &Path) -> String {
        spelled(output.strip_prefix(&self.folder).unwrap_or(output))
    }
}

impl Entry {
    fn write(&self, out: &mut dyn Write) -> std::io::Result<()> {
        out.write_all((serde_json::to_string(self)? + "\n").as_bytes())
    }
}

fn spelled(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}
