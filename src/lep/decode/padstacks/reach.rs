//! A padstack instance's level says which layers it affects (3.3.2.19).

use super::add_copy;
use crate::error::Result;
use crate::iges::Entity;
use crate::lep::decode::artwork::ItemReader;
use crate::lep::decode::contents::{Copies, main_side};
use crate::lep::decode::output::cost;
use crate::lep::{PadstackId, Side};
use crate::warning::WarningKind;

/// The padstack as an instance with this level field has it. A drilled one is cut short to the layers of a
/// list, and one without a hole is turned over if it is drawn for the other side.
pub(super) fn limited(
    id: PadstackId,
    level_field: i32,
    instance: Entity<'_>,
    copies: &mut Copies,
    reader: &mut ItemReader<'_, '_>,
) -> Result<PadstackId> {
    let out = &mut *reader.out;
    let numbers = reader.levels.numbers(level_field, out);
    let layers = numbers.into_iter().filter_map(|number| out.design.copper_layer_of(reader.levels.stated(number)));
    let Some((first, last)) = layers.clone().min().zip(layers.max()) else { return Ok(id) };
    let (design, padstack) = (&out.design, &out.design.padstacks[id]);
    out.budget.spend(padstack.lands.iter().map(|land| cost(&land.shape)).sum(), instance.position())?;
    if padstack.holes.is_empty() {
        let is_elsewhere = match main_side(design, &padstack.lands) {
            Some(Side::Top) => first > 1 && first == design.last_layer(),
            Some(Side::Bottom) => last == 1,
            None => false,
        };
        return if is_elsewhere { copies.underside.padstack(id, instance.position(), out) } else { Ok(id) };
    }
    // One level cannot be all that a hole affects, so it is only where the sender keeps the instance.
    let goes_beyond = padstack.holes.iter().any(|hole| hole.span.0 < first || hole.span.1 > last);
    let overlaps = padstack.holes.iter().all(|hole| hole.span.0 < last && hole.span.1 > first);
    if first == last || !goes_beyond || !overlaps {
        return Ok(id);
    }
    let mut shortened = padstack.clone();
    shortened
        .lands
        .retain(|land| design.copper_layer_of(land.level).is_none_or(|layer| (first..=last).contains(&layer)));
    for hole in &mut shortened.holes {
        hole.span = (hole.span.0.max(first), hole.span.1.min(last));
    }
    let subject = "a padstack whose instance lists fewer layers than its hole pierces, by a blind or buried one";
    out.warn(WarningKind::Approximated, instance, subject);
    Ok(add_copy(shortened, out))
}
