//! An assembly as subfigures: a definition (308) for each of its own, and an instance (408) for each copy.

use std::io::Write;

use jiff::Timestamp;

use super::brep;
use super::entities::{Entities, Pen};
use crate::error::Result;
use crate::iges::{Entry, Kind, Pointer, Use};
use crate::mcad::model::{Assembly, Definition};

pub fn write_assembly(assembly: &Assembly, timestamp: Timestamp, out: &mut dyn Write) -> Result<()> {
    let mut entities = Entities::default();
    let pens: Vec<_> = assembly.styles.iter().map(|style| entities.level(style)).collect();
    // Each definition's entity, and how many definitions deep it goes below itself.
    let mut defined: Vec<(Pointer, usize)> = Vec::new();
    for definition in assembly.definitions.iter() {
        let members = members(&mut entities, definition, &pens, &defined, true)?;
        let depths = definition.instances.iter().map(|instance| defined[instance.definition.index()].1 + 1);
        let depth = depths.max().unwrap_or(0);
        let entry = Entry::new(Kind::SUBFIGURE_DEFINITION, 0).dependent().used_as(Use::Definition).deferring();
        defined.push((entities.writer.add(entry).count(depth).string(&definition.name).list(&members).end(), depth));
    }
    members(&mut entities, &assembly.root, &pens, &defined, false)?;
    entities.finish(&assembly.root.name, assembly.profile, timestamp, out)
}

/// Adds the solids and instances: to be a subfigure's if `nested`, else at the top.
fn members(
    entities: &mut Entities,
    definition: &Definition,
    pens: &[Pen],
    defined: &[(Pointer, usize)],
    nested: bool,
) -> Result<Vec<Pointer>> {
    let placed = |entry: Entry| if nested { entry.dependent() } else { entry };
    let mut members = Vec::new();
    for body in &definition.bodies {
        let entry = placed(Entry { line_font: 0, ..pens[body.style.index()].entry(brep::SOLID, 0) });
        for solid in &body.solids {
            members.push(brep::add(entities, solid, entry, &body.name));
            entities.writer.check()?;
        }
    }
    for instance in &definition.instances {
        // The matrix holds the move too: readers disagree on whether an instance's own comes first.
        let (matrix, name) = (entities.matrix(instance.placement, instance.z), entities.name(&instance.name));
        let entry = pens[instance.style.index()].entry(Kind::SUBFIGURE_INSTANCE, 0).deferring();
        let mut parameters = entities.writer.add(placed(Entry { matrix, ..entry }));
        let subfigure = defined[instance.definition.index()].0;
        members.push(parameters.pointer(subfigure).reals(&[0.0; 3]).real(1.0).end_with(&[], &[name]));
    }
    entities.writer.check()?;
    Ok(members)
}
