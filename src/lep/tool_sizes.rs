//! One drill for holes whose diameters differ only by an exporter's rounding.

use super::Design;

/// Diameters within this of the smallest among them have one tool. No drill is made to a finer tolerance.
const SAME_TOOL_MM: f64 = 0.001;

/// The sizes of the tools that make some holes.
pub struct ToolSizes {
    /// The smallest diameter that each tool stands for, and its size, both rising.
    tools: Vec<(f64, f64)>,
}

impl ToolSizes {
    /// A tool's size is the one of its diameters that has the fewest decimals in millimetres, so it is always one
    /// that the source states.
    pub fn of(design: &Design, diameters: impl IntoIterator<Item = f64>) -> Self {
        let mm = design.unit.mm();
        let mut diameters: Vec<_> = diameters.into_iter().collect();
        diameters.sort_by(f64::total_cmp);
        diameters.dedup();
        let mut tools: Vec<(f64, f64)> = Vec::new();
        for diameter in diameters {
            match tools.last_mut() {
                // Sizes a whole micrometre apart stay apart, whatever noise the subtraction leaves.
                Some((smallest, size)) if (diameter - *smallest) * mm < 0.999 * SAME_TOOL_MM => {
                    if decimals(diameter * mm) < decimals(*size * mm) {
                        *size = diameter;
                    }
                }
                _ => tools.push((diameter, diameter)),
            }
        }
        Self { tools }
    }

    /// The size of the tool for one of the diameters.
    pub fn size(&self, diameter: f64) -> f64 {
        let after = self.tools.partition_point(|&(smallest, _)| smallest <= diameter);
        self.tools[..after].last().map_or(diameter, |&(_, size)| size)
    }
}

/// Up to six, as reports print them.
fn decimals(mm: f64) -> u32 {
    let nanometres = (mm * 1e6).round() as i64;
    (0..6).find(|decimals| nanometres % 10_i64.pow(6 - decimals) == 0).unwrap_or(6)
}
