//! The Generic Data properties that stand for something in the model (Volume 2, 3.3.2.30).

pub mod digest;
pub mod own;

use std::hash::{Hash, Hasher};

use super::{Design, FiducialScope, NetFunction, Package, PinKind, Role, Step};
use crate::geometry::{Bounds, Placement, Point};

macro_rules! tags {
    ($($(#[$note:meta])* $tag:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Tag { $($(#[$note])* $tag,)* }

        impl Tag {
            pub const ALL: &[Self] = &[$(Self::$tag,)*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$tag => $name,)* }
            }
        }
    };
}

tags! {
    AllowableTestPoint "allowable_test_point",
    Area "area",
    AssemblyNumber "assembly_number",
    DefaultPadstack "component_default_padstack",
    Height "component_height",
    Insertable "component_insertable",
    InsertionHeight "component_insertion_height",
    InsertionOrigin "component_insertion_origin",
    InstanceRotation "component_instance_rotation",
    InstanceSide "component_instance_side",
    ComponentKeep "component_keep_outline",
    LayoutSurface "component_layout_surface",
    MaxSize "component_max_size",
    PackageType "component_pkg_type",
    PhysicalThickness "component_physical_thickness",
    PlacementAngle "component_placement_angle",
    PlacementHeight "component_placement_height",
    Populated "component_placement_yn",
    StandardName "component_std_name",
    TechType "component_tech_type",
    Version "component_version",
    TraceFunction "conductive_trace_function",
    Date "date",
    Fiducial "fiducial",
    JumperWire "jumper_wire",
    Keepin "keepin",
    Keepout "keepout",
    LayerOutline "lep_physical_outline",
    NoConnection "no_connection",
    NotAllowableTestPoint "not_allowable_test_point",
    PadTechType "pad_tech_type",
    Panel "panel",
    PanelOffset "panel_offset",
    Path "path",
    PhysicalOutline "physical_outline",
    PadstackDefinition "physical_padstack_definition",
    Pin1 "pin1",
    PlacementOutline "placement_outline",
    ShapeFunction "planar_shape_function",
    PwbNumber "pwb_number",
    SchematicNumber "schematic_number",
    SelectedTestPoint "selected_test_point",
    StandaloneVia "standalone_via",
    ThroughHole "thru_hole",
    TopLevel "top_level_assembly_instance",
    TraceKeep "trace_keep_outline",
    Via "via",
    ViaKeep "via_keep_outline",
    WireBond "wire_bond",
    // The protocol has no names for the rest, so they are user-defined (3.3.2.31).
    /// On a definition that only shields blanked items from their figure's top-down hierarchy.
    BlankedItems "blanked_items",
    Embedded "component_embedded",
    InnerLayer "component_inner_layer",
    /// The name of the level that a component is mounted on.
    MountingLevel "component_level",
    Standoff "component_standoff",
    /// On a note whose single blank stands for no text, which IGES cannot hold.
    EmptyText "empty_text",
    HoleBackdrill "hole_backdrill",
    HoleSquare "hole_square",
    /// On the Level Function of a level whose keyword takes no `_T` or `_B`.
    LevelSide "level_side",
    /// On the only member of a definition that would otherwise have none.
    Placeholder "placeholder",
    Slot "slot",
    /// The face that a cavity is cut from, and its depth.
    SlotDepth "slot_depth",
    /// The face that a cavity is cut from, and the thickness that it leaves.
    SlotFloor "slot_floor",
    SlotIsland "slot_island",
    /// The first and last physical layer that a slot pierces.
    SlotLayers "slot_layers",
    SlotPartial "slot_partial",
    SlotPlated "slot_plated",
    /// On a closed curve that is not an area, in a place where a closed curve would be one.
    Unfilled "unfilled",
}

impl Tag {
    pub fn parse(name: &str) -> Option<Self> {
        /// Other spellings in the protocol's own text.
        const OTHERS: [(&str, Tag); 6] = [
            ("stand-alone_via", Tag::StandaloneVia),
            ("substrate_physical_outline", Tag::LayerOutline),
            ("lep_number", Tag::PwbNumber),
            ("jumper wire", Tag::JumperWire),
            ("fiducial/board", Tag::Fiducial),
            ("fiducial/panel", Tag::Fiducial),
        ];
        let tag = Self::ALL.iter().copied().find(|tag| tag.name().eq_ignore_ascii_case(name));
        tag.or_else(|| OTHERS.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|&(_, tag)| tag))
    }
}

/// The values of `pad_tech_type` that follow from the model.
pub const SMT: &str = "smt";
pub const THROUGH_HOLE: &str = "thru_hole_regular";

/// The `date` of a design whose source states none. The protocol requires one.
pub const UNKNOWN_DATE: [&str; 2] = ["01/01/1970", "file_creation"];

/// The type flags of connect points (IGES 4.26).
pub const PIN_KINDS: [(PinKind, i32); 4] =
    [(PinKind::Unspecified, 2), (PinKind::Surface, 201), (PinKind::Blind, 202), (PinKind::Through, 203)];

impl NetFunction {
    pub const ALL: [Self; 3] = [Self::Signal, Self::Power, Self::Ground];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Signal => "signal",
            Self::Power => "power",
            Self::Ground => "ground",
        }
    }
}

impl FiducialScope {
    pub const ALL: [Self; 4] = [Self::Component, Self::Cluster, Self::Board, Self::Panel];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Component => "component",
            Self::Cluster => "cluster",
            Self::Board => "board",
            Self::Panel => "panel",
        }
    }
}

/// A value of a property that is made from the model, not held in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum<'a> {
    None,
    Integer(i32),
    Real(f64),
    Text(&'a str),
    Logical(bool),
}

impl Hash for Datum<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match *self {
            Self::None => state.write_u8(2),
            Self::Integer(value) => state.write_i32(value),
            Self::Real(value) => state.write_u64((value + 0.0).to_bits()),
            Self::Text(text) => state.write(text.as_bytes()),
            Self::Logical(truth) => state.write_u8(truth.into()),
        }
    }
}

impl Datum<'_> {
    /// Its type in Generic Data (IGES 4.123).
    pub fn type_number(self) -> i32 {
        match self {
            Self::None => 0,
            Self::Integer(_) => 1,
            Self::Real(_) => 2,
            Self::Text(_) => 3,
            Self::Logical(_) => 6,
        }
    }
}

/// Tags that the protocol requires and the model has no field for, with the values that follow from
/// the model. An owner that has one among its properties keeps that instead.
pub type Supplied<'a> = Vec<(Tag, Vec<Datum<'a>>)>;

impl Design {
    pub(super) fn supplied_to_step<'a>(&'a self, step: &Step) -> Supplied<'a> {
        vec![(Tag::AssemblyNumber, vec![Datum::Text(&self.names[step.name])])]
    }

    /// The size of a package's body, or of all that it has if it has no outline.
    pub(super) fn size_of(&self, package: &Package) -> Point {
        let (mut body, mut all) = (Bounds::EMPTY, Bounds::of(package.pins.iter().map(|pin| pin.at)));
        self.draw_items(&package.items, Placement::IDENTITY, &mut |drawn| {
            let bounds = if drawn.role == Role::BodyOutline { &mut body } else { &mut all };
            *bounds = bounds.union(drawn.bounds());
        });
        if body.is_empty() { all } else { body }.size().map(|length| self.tolerance().restored(length))
    }

    pub(super) fn supplied_to_package(&self, package: &Package) -> Supplied<'static> {
        let size = self.size_of(package);
        let has = |kind| package.pins.iter().any(|pin| pin.kind == kind);
        let technology = match (has(PinKind::Through) || has(PinKind::Blind), has(PinKind::Surface)) {
            (true, _) => vec![Datum::Text("through-hole")],
            (false, true) => vec![Datum::Text("SMT")],
            (false, false) => Vec::new(),
        };
        vec![
            (Tag::Version, Vec::new()),
            (Tag::TechType, technology),
            (Tag::LayoutSurface, vec![Datum::Text("unknown")]),
            (Tag::MaxSize, [size.x, size.y, package.height.unwrap_or(0.0)].map(Datum::Real).to_vec()),
        ]
    }
}
