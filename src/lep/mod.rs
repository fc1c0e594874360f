//! The objects of the Layered Electrical Product protocol (IGES Volume 2, 3.3): the one model in
//! which both formats meet.

mod artwork;
mod catalog;
pub mod decode;
mod design;
pub mod encode;
mod facing;
pub mod fields;
mod item;
mod level;
mod net_short;
mod own;
mod property;
mod shape;
mod short_names;
mod slot;
mod stackup;
mod table;
pub mod tag;
mod tool_sizes;

pub use artwork::{Drawn, Owner};
pub use catalog::{Alternate, Bom, BomLine, Catalog};
pub use design::*;
pub use facing::Facing;
pub use item::{FiducialScope, Hole, HoleKind, Item, Reach, Restriction, Role};
pub use level::{Function, Level, LevelId, Side};
pub use net_short::NetShort;
pub use own::Own;
pub use property::{Properties, PropertyId, PropertySet, Value};
pub use shape::{Area, Flash, FlashForm, Instance, Shape, Text};
pub use short_names::{Named, ShortNames};
pub use slot::Slot;
pub use stackup::{Construction, LayerKind, Stackup, StackupId, StackupLayer, Stackups, Zone};
pub use table::{Id, Table};
pub use tool_sizes::ToolSizes;
