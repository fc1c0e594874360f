//! The protocol's properties, and which entities carry them.

use crate::check::space::Space;
use crate::iges::{Entity, Kind, form};

macro_rules! tags {
    (named { $($named:ident $name:literal,)* } forms { $($by_form:ident $form:ident $title:literal,)* }) => {
        /// A Generic Data property with one of the protocol's names, or a property with a form of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Tag { $($named,)* $($by_form,)* }

        impl Tag {
            pub fn of(property: Entity<'_>) -> Option<Self> {
                let name = property.string(2);
                match property.form {
                    _ if property.kind != Kind::PROPERTY => None,
                    // Names are not case sensitive (2.3.10).
                    $(form::GENERIC_DATA if name.eq_ignore_ascii_case($name) => Some(Self::$named),)*
                    // 2.3.6.4 spells it so, and the list of names otherwise.
                    form::GENERIC_DATA if name.eq_ignore_ascii_case("stand-alone_via") => Some(Self::StandaloneVia),
                    $(form::$form => Some(Self::$by_form),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self { $(Self::$named => $name,)* $(Self::$by_form => $title,)* }
            }
        }
    };
}

tags! {
    named {
        AllowableTestPoint "allowable_test_point",
        Area "area",
        AssemblyNumber "assembly_number",
        ComponentHeight "component_height",
        ComponentKeep "component_keep_outline",
        ComponentVia "component_via",
        Date "date",
        Fiducial "fiducial",
        JumperWire "jumper_wire",
        Keepin "keepin",
        Keepout "keepout",
        LayerOutline "lep_physical_outline",
        NoConnection "no_connection",
        NotAllowableTestPoint "not_allowable_test_point",
        PackageType "component_pkg_type",
        PadTechType "pad_tech_type",
        Padstack "physical_padstack_definition",
        Panel "panel",
        PanelOffset "panel_offset",
        Path "path",
        PhysicalOutline "physical_outline",
        PinOne "pin1",
        PlacementOutline "placement_outline",
        PlanarFunction "planar_shape_function",
        Rotation "component_instance_rotation",
        SchematicNumber "schematic_number",
        Side "component_instance_side",
        Slot "slot",
        StandaloneVia "standalone_via",
        StandardName "component_std_name",
        SubstrateOutline "substrate_physical_outline",
        ThermalOutline "thermal_outline",
        TopLevel "top_level_assembly_instance",
        TraceFunction "conductive_trace_function",
        TraceKeep "trace_keep_outline",
        Via "via",
        ViaKeep "via_keep_outline",
        WireBond "wire_bond",
    }
    forms {
        Closure CLOSURE "Closure (406/36)",
        DrilledHole DRILLED_HOLE "Drilled Hole (406/6)",
        LineWidening LINE_WIDENING "Line Widening (406/5)",
        PartNumber PART_NUMBER "Part Number (406/9)",
        Restriction REGION_RESTRICTION "Region Restriction (406/2)",
    }
}

/// The tags of every entity, a bit each.
pub struct Tags(Vec<u64>);

impl Tags {
    pub fn of(space: Space<'_>) -> Self {
        let own: Vec<_> = space.file.entities().map(|entity| Tag::of(entity).map_or(0, |tag| 1 << tag as u8)).collect();
        let carried =
            |entity: Entity<'_>| space.all(entity.properties()).fold(0, |bits, p| bits | own[p.pointer.index()]);
        Self(space.file.entities().map(carried).collect())
    }

    pub fn has(&self, entity: Entity<'_>, tag: Tag) -> bool {
        self.0[entity.pointer.index()] >> tag as u8 & 1 == 1
    }
}
