//! The package for a fabricator.

use std::io::Write;

use super::{Board, WriteOptions};
use crate::check;
use crate::error::Result;
use crate::fab::{Package, Request};
use crate::map::{Purpose, warn_of_unmodelled};
use crate::warning::Warnings;

impl Board {
    /// Writes nothing unless the whole archive can be made.
    pub(super) fn write_package(
        &self,
        options: &WriteOptions,
        out: &mut dyn Write,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (design, catalog) = (&self.design, self.catalog());
        let request = Request { levels: &self.levels(&options.layers)?, thickness_mm: options.thickness_mm };
        let package = Package::new(design, catalog, request, warnings)?;
        warn_of_unmodelled(design, Purpose::Fabrication, warnings);
        let (faults, archive) =
            rayon::join(|| check::preflight(design, catalog, &package.levels()), || package.build(warnings));
        warnings.merge(faults.as_slice());
        Ok(out.write_all(&archive?)?)
    }
}
