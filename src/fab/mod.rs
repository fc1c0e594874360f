//! The package that a fabricator builds a board from: Gerber X2, drill files, a job file and tables, in one zip
//! archive. `docs/fabrication.md` describes it.
//!
//! The archive depends only on what the board is. It holds no date and no name of an input file, and everything
//! in it is sorted, so it is the same from either format.

mod archive;
mod cavities;
mod cutouts;
mod drill;
mod films;
mod gerber;
mod grid;
mod job;
mod layout;
mod oval;
mod profile;
mod summary;
mod tables;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::error::{Error, ErrorKind, Result};
use crate::lep::{Catalog, Design, LevelId, Stackup};
use crate::warning::{Position, Warnings};
use archive::{FileNames, Member};
use films::Film;
use layout::Layout;
use profile::Profile;

/// The vendor, application and version that every file names as its maker.
const SOFTWARE: [&str; 3] = ["lepconv", "lepconv", env!("CARGO_PKG_VERSION")];

/// What to put in a package.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Levels to add to the usual ones. If one of the usual ones is among them, only these are written.
    pub levels: &'a [LevelId],
    /// The board's thickness where the source gives none.
    pub thickness_mm: Option<f64>,
}

/// A package whose contents are settled, but not yet written.
pub struct Package<'a> {
    layout: Layout<'a>,
    catalog: &'a Catalog,
    films: Vec<Film>,
    /// The levels with artwork that no film shows.
    omitted: Vec<LevelId>,
    thickness_mm: Option<f64>,
}

impl<'a> Package<'a> {
    /// Refuses a design that has no artwork, or several boards that no panel joins.
    pub fn new(design: &'a Design, catalog: &'a Catalog, request: Request, warnings: &mut Warnings) -> Result<Self> {
        let layout = Layout::new(design)?;
        let stackup = catalog.stackups.of(layout.top);
        let films = films::choose(&layout, stackup, request.levels, warnings);
        let omitted = films::omitted(&layout, &films);
        if !films.iter().any(|film| film.has_artwork(&layout)) {
            return Err(films::no_artwork(&layout, request.levels, &omitted));
        }
        layout.check_size(&films)?;
        if !films::is_choice(design, request.levels) {
            films::warn_of_omitted_material(&layout, stackup, &omitted, warnings);
        }
        layout.warn_of_mirrored_copies(warnings);
        warnings.merge(&catalog.stackups.warnings);
        let thickness_mm = stackup.thickness.map(|thickness| thickness * design.unit.mm()).or(request.thickness_mm);
        Ok(Self { layout, catalog, films, omitted, thickness_mm })
    }

    /// The levels that are written as Gerber.
    pub fn levels(&self) -> Vec<LevelId> {
        let mut levels: Vec<_> = self.films.iter().flat_map(Film::levels).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// The whole archive. It is made in memory, so a failure leaves no part of one anywhere.
    pub fn build(&self, warnings: &mut Warnings) -> Result<Vec<u8>> {
        let layout = &self.layout;
        let mut names = FileNames::new(layout.title());
        let profile = Profile::of(layout, warnings)?;
        let mut members = self.artwork(&mut names, warnings)?;
        members.extend(profile.members(layout, &mut names)?);
        let drills = drill::files(layout, &mut names, warnings);
        for file in &drills {
            members.push(file.member()?);
        }
        members.extend(cavities::members(layout, &mut names, warnings)?);
        let facts = job::Facts {
            layout,
            stackup: self.stackup(),
            size_mm: profile.size_mm(),
            thickness_mm: self.thickness_mm,
            films: &self.films,
        };
        members.push(job::member(&facts, &members, &mut names)?);
        members.extend(tables::members(layout, self.catalog, &mut names, warnings)?);
        members.push(summary::member(&facts, self.catalog, &members, &drills, &self.omitted)?);
        archive::join(members)
    }

    fn stackup(&self) -> &'a Stackup {
        self.catalog.stackups.of(self.layout.top)
    }

    /// A Gerber file for each film, drawn and compressed side by side.
    fn artwork(&self, names: &mut FileNames, warnings: &mut Warnings) -> Result<Vec<Member>> {
        let named: Vec<_> = self.films.iter().map(|film| (film, names.claim(&film.label, "gbr"))).collect();
        let draw = |(film, name): (&Film, String)| {
            let (image, warnings) = gerber::paint(&self.layout, film);
            let is_empty = image.is_empty();
            (image.into_member(name, &film.header(&self.layout)), is_empty, warnings)
        };
        let drawn: Vec<_> = named.into_par_iter().with_max_len(1).map(draw).collect();
        let mut members = Vec::new();
        let mut all_empty = true;
        for (member, is_empty, found) in drawn {
            members.push(member?);
            all_empty &= is_empty;
            warnings.merge(found.as_slice());
        }
        if all_empty {
            let message = "none of the artwork can be drawn: it has no size, or lies more than 2147 mm from the origin";
            return Err(Error::new(ErrorKind::Content, Position::File, message));
        }
        Ok(members)
    }
}
