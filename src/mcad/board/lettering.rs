//! Text whose font the file does not hold.

use crate::geometry::{Lettering, Path, Placement, Stroke};
use crate::lep::{Design, Text};
use crate::warning::{Position, WarningKind, Warnings};

/// The strokes of a text in our own font, in the design's unit. Either that or their lack is warned of.
pub fn strokes(
    design: &Design,
    text: &Text,
    placement: Placement,
    position: Position,
    warnings: &mut Warnings,
) -> Vec<(Path, Stroke)> {
    let string = &design.names[text.string];
    let Lettering { paths, stroke } = Lettering::new(string, text.size);
    if stroke.width <= 0.0 {
        warnings.add(WarningKind::Unrepresentable, position, format_args!("text {string:?}, which has no size"));
        return Vec::new();
    }
    warnings.add(WarningKind::Approximated, position, format_args!("text {string:?}, drawn in lepconv's own font"));
    paths.iter().map(|path| (path.placed(text.placement.then(placement)), stroke)).collect()
}
