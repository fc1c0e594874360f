//! Net ties, which LEP has no object for.

use super::{LevelId, StepId};
use crate::geometry::Point;

/// A place where nets are joined on purpose: IPC-2581's NetShort.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NetShort {
    pub nets: Vec<String>,
    pub step: Option<StepId>,
    /// In the step's coordinates.
    pub at: Option<Point>,
    /// The layers on which they are joined.
    pub levels: Vec<LevelId>,
}
