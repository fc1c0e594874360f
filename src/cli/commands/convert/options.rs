//! The flags that decide what `convert` writes.

use std::time::{Duration, SystemTime};

use clap::ValueEnum;
use lepconv::{Format, Profile, Revision, WriteOptions};

use super::plan::Destination;
use crate::cli::commands::Selection;
use crate::cli::failure::{Failure, Result};
use crate::cli::paths;

#[derive(clap::Args)]
#[group(id = "writing")]
pub struct Options {
    /// The output's format [default: what -o's extension or the flags below imply, else the other format]
    #[arg(long, ignore_case = true, value_name = "FORMAT")]
    to: Option<FormatFlag>,
    #[command(flatten)]
    selection: Selection,
    /// Conform to this revision [default: restore the source's own; C for IGES from elsewhere]
    #[arg(long, ignore_case = true, help_heading = "XML output")]
    revision: Option<RevisionFlag>,
    /// Append the MD5 trailer; a source that had one always gets a fresh one
    #[arg(long, help_heading = "XML output")]
    checksum: bool,
    /// What the file is for [default: lep; solid for STEP]
    #[arg(long, ignore_case = true, help_heading = "IGES and STEP output")]
    profile: Option<ProfileFlag>,
    /// flat, stack: the layers to write [default: all copper; in a whole stack the dielectrics too]. gerber: layers
    /// to add, or all that are wanted if one of them is copper, mask, paste or legend
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    layers: Vec<String>,
    /// stack: write only the copper of these nets
    #[arg(long, value_delimiter = ',', value_name = "A,B", help_heading = "IGES and STEP output")]
    nets: Vec<String>,
    /// stack: the wall of a plated hole [default: 0.025]
    #[arg(long, value_name = "MM", help_heading = "IGES and STEP output")]
    plating: Option<f64>,
    /// solid, stack, gerber: the board's thickness where the source gives none [default for solid and stack: 1.6]
    #[arg(long, value_name = "MM")]
    thickness: Option<f64>,
    /// solid: a part's height where the source gives none [default: 1]
    #[arg(long, value_name = "MM", help_heading = "IGES and STEP output")]
    height: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatFlag {
    #[value(alias = "iges")]
    Igs,
    Xml,
    #[value(alias = "stp")]
    Step,
    /// A zip archive for a fabricator: Gerber X2, drill files, netlist, placement and BOM
    Gerber,
}

#[derive(Clone, Copy, ValueEnum)]
enum RevisionFlag {
    /// IPC-2581 revision C
    #[value(name = "C")]
    C,
    /// IPC-2581 revision B, valid against the B1 schema
    #[value(name = "B", alias = "B1")]
    B,
    /// IEC 61182-2
    Iec,
}

#[derive(Clone, Copy, ValueEnum)]
enum ProfileFlag {
    /// The whole design; converts back without loss
    Lep,
    /// 2D curves and faces, for mechanical, thermal and laser work
    Flat,
    /// 3D solids, for enclosure design
    Solid,
    /// The bare board's dielectrics, copper and barrels as solids, for simulation
    Stack,
}

/// The flags, checked against each other.
#[derive(Debug)]
pub struct Settings {
    /// `None` leaves it to each input.
    pub to: Option<Format>,
    write: WriteOptions,
    pub selection: Selection,
}

impl Options {
    pub fn settle(&self, destination: Destination) -> Result<Settings> {
        let to = self.format(destination);
        if let (Some(Format::Gerber), Destination::Folder(path)) = (to, destination)
            && paths::extension(path) == "zip"
            && !path.is_dir()
        {
            let path = path.display();
            return Err(Failure::usage(format!(
                "-o {path} names one archive, but each board gets its own; name a folder"
            )));
        }
        let mut write = WriteOptions::new(to.unwrap_or(Format::Iges));
        write.revision = self.revision.map(|revision| match revision {
            RevisionFlag::C => Revision::C,
            RevisionFlag::B => Revision::B,
            RevisionFlag::Iec => Revision::Iec,
        });
        write.profile = match self.profile {
            None => write.profile,
            Some(ProfileFlag::Lep) => Profile::Lep,
            Some(ProfileFlag::Flat) => Profile::Flat,
            Some(ProfileFlag::Solid) => Profile::Solid,
            Some(ProfileFlag::Stack) => Profile::Stack,
        };
        (write.checksum, write.layers) = (self.checksum, self.layers.clone());
        (write.thickness_mm, write.height_mm) = (self.thickness, self.height);
        (write.nets, write.plating_mm) = (self.nets.clone(), self.plating);
        write.timestamp = source_date()?;
        write.validate()?;
        Ok(Settings { to, write, selection: self.selection.clone() })
    }

    fn format(&self, destination: Destination) -> Option<Format> {
        let stated = self.to.map(|to| match to {
            FormatFlag::Igs => Format::Iges,
            FormatFlag::Xml => Format::Xml,
            FormatFlag::Step => Format::Step,
            FormatFlag::Gerber => Format::Gerber,
        });
        let named = if let Destination::File(path) = destination { paths::format_named(path) } else { None };
        let xml = (self.revision.is_some() || self.checksum).then_some(Format::Xml);
        stated.or(named).or(xml).or(self.profile.map(|_| Format::Iges))
    }
}

impl Settings {
    pub fn for_input(&self, from: Format) -> WriteOptions {
        let mut options = self.write.clone();
        options.format = self.to.unwrap_or(from.other());
        options
    }

    /// Differs whenever one input might give one output's name other content.
    pub fn fingerprint(&self) -> String {
        let mut options = self.write.clone();
        // The output's name already tells its format, however that was asked for.
        options.format = Format::Iges;
        format!("{} {options:?} {:?}", env!("CARGO_PKG_VERSION"), self.selection)
    }
}

/// The date that reproducible builds ask for: <https://reproducible-builds.org/specs/source-date-epoch/>.
fn source_date() -> Result<Option<SystemTime>> {
    let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty()) else { return Ok(None) };
    let seconds = value.to_str().and_then(|text| text.trim().parse().ok());
    let date = seconds.and_then(|seconds| SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(seconds)));
    date.map(Some).ok_or_else(|| Failure::usage(format!("SOURCE_DATE_EPOCH is {value:?}, not a number of seconds")))
}
