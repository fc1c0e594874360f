//! Levels, and the functions that IGES 4.120 defines for them.

use super::Id;
use crate::names::Name;

pub type LevelId = Id<Level>;

/// One row of the Level to LEP Layer Map. Level number `n` is the design's `n`th, from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    /// The native name, unique in the design.
    pub name: Name,
    /// The physical layer: 1 to n for copper, from the top; else 0.
    pub layer: u32,
    pub function: Function,
    /// The `_T` or `_B` after the function. Inner copper has none; its suffix is `layer`.
    pub side: Option<Side>,
}

impl Level {
    /// Whether what lies on this level conducts as part of a physical layer.
    pub fn is_copper(&self) -> bool {
        use Function::*;
        self.layer > 0
            && matches!(
                self.function,
                Signal | Power | Ground | Pad | BondPad | ChipPad | Breakout | Crossover | Undefined
            )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Top,
    Bottom,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Top => Self::Bottom,
            Self::Bottom => Self::Top,
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Top => "top",
            Self::Bottom => "bottom",
        }
    }
}

macro_rules! functions {
    ($($function:ident $keyword:literal $sided:literal,)*) => {
        /// The functional level identifications.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Function { $($function,)* }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$function,)*];

            /// Whether it is the level of a board's or a panel's edge.
            pub fn is_edge(self) -> bool {
                matches!(self, Self::SubstrateOutline | Self::PanelOutline)
            }

            pub fn keyword(self) -> &'static str {
                match self { $(Self::$function => $keyword,)* }
            }

            /// Whether the keyword may end in `_T`, `_B` or a layer number.
            pub fn takes_side(self) -> bool {
                match self { $(Self::$function => $sided,)* }
            }
        }
    };
}

functions! {
    Annotation "Annotation" false,
    BondPad "Bond_Pad" true,
    Breakout "Breakout" true,
    ChipPad "Chip_Pad" true,
    ComponentOutline "Component_Outline" true,
    ComponentPlacement "Component_Placement" true,
    Crossover "Crossover" true,
    DepositionComponents "Deposition_Components" true,
    Dielectric "Dielectric" true,
    DrilledHoles "Drilled_Holes" false,
    Errors "Errors" false,
    GlueMask "Glue_Mask" true,
    Ground "Ground" true,
    HoleFill "Hole_Fill" true,
    LaserTrimPath "Laser-Trim-Path" true,
    Pad "Pad" true,
    PanelOutline "Panel_Outline" false,
    PinId "Pin_ID" true,
    PinPlacement "Pin_Placement" true,
    PlacementKeepin "Placement_Keepin" false,
    PlacementKeepout "Placement_Keepout" false,
    Power "Power" true,
    PrdId "PRD_ID" false,
    RoutingKeepin "Routing_Keepin" false,
    RoutingKeepout "Routing_Keepout" false,
    SheetDielectric "Sheet_Dielectric" true,
    Signal "Signal" true,
    SignalGuide "Signal_Guide" false,
    SignalId "Signal_ID" true,
    Silkscreen "Silkscreen" true,
    SolderMask "Solder_Mask" true,
    SolderPasteMask "Solder_Paste-Mask" true,
    SubstrateOutline "Substrate_Outline" false,
    ThermalOutline "Thermal_Outline" true,
    TraceKeepin "Trace_Keepin" false,
    TraceKeepout "Trace_Keepout" false,
    Undefined "Undefined" false,
    UnplacedComponents "Unplaced_Components" false,
    ViaKeepin "Via_Keepin" false,
    ViaKeepout "Via_Keepout" false,
    ViaPlacement "Via_Placement" false,
    WireBond "Wire-Bond" true,
}
