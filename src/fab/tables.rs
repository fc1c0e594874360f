//! The tester's netlist and the assembler's tables.

use super::archive::{FileNames, Member};
use super::layout::Layout;
use crate::error::{ErrorKind, Result};
use crate::lep::Catalog;
use crate::report::PackageTables;
use crate::warning::{WarningKind, Warnings};

/// A table with nothing to list is left out. So is one that cannot be made, with a warning: the board can be built
/// without it.
pub fn members(
    layout: &Layout,
    catalog: &Catalog,
    names: &mut FileNames,
    warnings: &mut Warnings,
) -> Result<Vec<Member>> {
    let PackageTables { netlist, placement, bom } = PackageTables::of(layout.design, catalog, warnings);
    let tables = [
        (names.claim("netlist", "ipc"), "IPC-D-356 netlist, for testing the bare board", netlist),
        ("placement.csv".into(), "Where a machine places each part", placement),
        ("bom.csv".into(), "The parts to fit", bom),
    ];
    let mut members = Vec::new();
    for (name, description, content) in tables {
        match content {
            Ok(content) => members.push(Member::new(name, description.into(), None, &content)?),
            Err(error) if error.kind() == ErrorKind::Content => {}
            Err(error) => {
                warnings.add(
                    WarningKind::Unrepresentable,
                    error.position(),
                    format_args!("{name}: {}", error.message()),
                );
            }
        }
    }
    Ok(members)
}
