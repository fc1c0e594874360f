//! A drill file in XNC, the strict subset of Excellon.

use std::fmt::{self, Write};

use super::DrillFile;
use crate::fab::SOFTWARE;
use crate::fab::grid::Dot;

/// The format numbers tools with two digits.
pub const MOST_TOOLS: usize = 99;

pub fn text(file: &DrillFile) -> Result<String, fmt::Error> {
    let mut out = String::from("M48\n");
    writeln!(out, "; #@! TF.GenerationSoftware,{}", SOFTWARE.join(","))?;
    writeln!(out, "; #@! TF.SameCoordinates,Original")?;
    writeln!(out, "; #@! TF.FileFunction,{}", file.pass.function())?;
    writeln!(out, "METRIC")?;
    for ((tool, _), number) in file.tools.iter().zip(1..) {
        writeln!(out, "; #@! TA.AperFunction,{}", tool.usage.function())?;
        writeln!(out, "T{number:02}C{}", tool.diameter)?;
    }
    out.push_str("%\nG05\n");
    for ((_, work), number) in file.tools.iter().zip(1..) {
        writeln!(out, "T{number:02}")?;
        for Dot { x, y } in &work.holes {
            writeln!(out, "X{x}Y{y}")?;
        }
        for route in &work.routes {
            writeln!(out, "G00X{}Y{}\nM15", route[0].x, route[0].y)?;
            for Dot { x, y } in &route[1..] {
                writeln!(out, "G01X{x}Y{y}")?;
            }
            out.push_str("M16\n");
        }
        if !work.routes.is_empty() {
            out.push_str("G05\n");
        }
    }
    out.push_str("M30\n");
    Ok(out)
}
