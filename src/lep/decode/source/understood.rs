//! The tags and property forms that each kind of object has fields for. Its other properties stay
//! properties.

use super::Says;
use crate::iges::form::*;
use crate::lep::fields::{COMPONENT_FIELDS, PACKAGE_FIELDS};
use crate::lep::tag::Tag::*;

pub const ANY: Says =
    Says::NOTHING.with(&[], &[DEFINITION_LEVELS, LEVEL_FUNCTION, HIERARCHY, FILE_LIST, LEVEL_MAP, CLOSURE]);
pub const FLOW: Says = ANY.with(&[TraceFunction, ShapeFunction], &[]);
pub const ITEM: Says = FLOW
    .with(&[Area, Path, Unfilled, EmptyText, PadTechType, PackageType, WireBond, JumperWire], &[LINE_WIDENING])
    .with(
        &[
            LayerOutline,
            PhysicalOutline,
            Slot,
            SlotPlated,
            SlotPartial,
            SlotDepth,
            SlotFloor,
            SlotIsland,
            SlotLayers,
            HoleBackdrill,
            HoleSquare,
            Fiducial,
        ],
        &[],
    )
    .with(&[TopLevel, ComponentKeep, TraceKeep, ViaKeep, Keepin, Keepout], &[REGION_RESTRICTION]);
pub const SITE: Says = FLOW
    .with(&[AllowableTestPoint, NotAllowableTestPoint, DefaultPadstack, PadTechType], &[])
    .with(&[StandaloneVia, Via, NoConnection, Area], &[]);
pub const POINT: Says = SITE.with(&[Pin1, PhysicalOutline], &[DRILLED_HOLE, LEP_DRILLED_HOLE, PIN_NUMBER]);
pub const PADSTACK: Says = ANY.with(&[PadstackDefinition, DefaultPadstack, PackageType], &[]);
pub const INLINED: Says = ANY.with(&[BlankedItems], &[]);
pub const PACKAGE: Says =
    ANY.with_fields(PACKAGE_FIELDS).with(&[], &[DRILLED_HOLE, LEP_DRILLED_HOLE, REGION_RESTRICTION]);
pub const COMPONENT: Says =
    ANY.with_fields(COMPONENT_FIELDS).with(&[InstanceSide, InstanceRotation], &[PART_NUMBER, REFERENCE_DESIGNATOR]);
/// For a part whose designator is its Name.
pub const NAMED_COMPONENT: Says = COMPONENT.with(&[], &[NAME]);
pub const STEP: Says = ANY.with(&[Panel, Date], &[]);
pub const REPEAT: Says = ANY.with(&[PanelOffset, TopLevel], &[]);
/// For a repeat whose part number only names its step again.
pub const PLAIN_REPEAT: Says = REPEAT.with(&[], &[PART_NUMBER]);
