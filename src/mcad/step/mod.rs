//! Writes an assembly as STEP: ISO 10303-21, in the schema of AP214.
//!
//! A product is either a part, which holds solids, or an assembly, which holds occurrences of other
//! products. CAD programs show the names of products and occurrences, but seldom those of solids,
//! so each body is a part of its own.

mod brep;
mod records;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use jiff::Timestamp;

use super::model::{Assembly, Body, Definition};
use crate::error::Result;
use crate::geometry::Placement;
use crate::names::{Names, Scope};
use brep::Geometry;
use records::{List, Real, Records, Ref, Text, add};

pub fn write_assembly(assembly: &Assembly, timestamp: Timestamp, out: &mut dyn Write) -> Result<()> {
    let mut records = Records::new(out);
    header(&mut records, assembly, timestamp);
    let mut products = Products::new(records, assembly);
    for definition in assembly.definitions.iter() {
        let product = products.definition(definition)?;
        products.defined.push(product);
    }
    products.definition(&assembly.root)?;
    let mut records = products.geometry.records;
    records.statement("ENDSEC");
    records.statement("END-ISO-10303-21");
    Ok(records.flush()?)
}

fn header(records: &mut Records, assembly: &Assembly, timestamp: Timestamp) {
    let name = &assembly.root.name;
    let description = format!("{name}, written by lepconv in its {} profile", assembly.profile);
    let (date, system) = (timestamp.strftime("%Y-%m-%dT%H:%M:%SZ"), concat!("lepconv ", env!("CARGO_PKG_VERSION")));
    records.statement("ISO-10303-21");
    records.statement("HEADER");
    records.statement(format_args!("FILE_DESCRIPTION(({}),'2;1')", Text(&description)));
    records.statement(format_args!("FILE_NAME({},'{date}',(''),(''),'{system}','{system}','')", Text(name)));
    records.statement("FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'))");
    records.statement("ENDSEC");
    records.statement("DATA");
}

/// What an occurrence needs to know of a product.
#[derive(Clone, Copy)]
struct Product {
    definition: Ref,
    representation: Ref,
    /// A part's last solid, and what gives that its colour.
    styled: Option<[Ref; 2]>,
}

/// A style's surface colour, and the assignment of that wherever a solid is used.
#[derive(Clone, Copy)]
struct Paint {
    usage: Ref,
    everywhere: Ref,
}

struct Products<'a> {
    assembly: &'a Assembly,
    geometry: Geometry<'a>,
    product_context: Ref,
    definition_context: Ref,
    units: [Ref; 3],
    uncertainty: Ref,
    /// The axes from which every occurrence is moved.
    origin: Ref,
    /// One for each of the assembly's styles, and one for each of its definitions so far.
    styles: Vec<Paint>,
    defined: Vec<Product>,
    /// Products may share a name, but not an id.
    ids: (Scope, Names),
    occurrences: u64,
}

impl<'a> Products<'a> {
    fn new(mut records: Records<'a>, assembly: &'a Assembly) -> Self {
        let application = add!(records, "APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        add!(
            records,
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
        );
        let product_context = add!(records, "PRODUCT_CONTEXT('',{application},'mechanical')");
        let definition_context = add!(records, "PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')");
        let units = [
            add!(records, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"),
            add!(records, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
            add!(records, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())"),
        ];
        let uncertainty = add!(
            records,
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-6),{},'distance_accuracy_value','')",
            units[0]
        );
        let styles = assembly.styles.iter().map(|style| surface_style(&mut records, style.colour)).collect();
        let mut geometry = Geometry::new(records);
        let origin = geometry.placement(Placement::IDENTITY, 0.0);
        Self {
            assembly,
            geometry,
            product_context,
            definition_context,
            units,
            uncertainty,
            origin,
            styles,
            defined: Vec::new(),
            ids: Default::default(),
            occurrences: 0,
        }
    }

    fn definition(&mut self, definition: &Definition) -> io::Result<Product> {
        if let Some(original) = definition.restyles {
            return Ok(self.defined[original.index()]);
        }
        if let ([body], []) = (&definition.bodies[..], &definition.instances[..])
            && definition.name.starts_with(&body.name)
        {
            return self.part(body, &definition.name);
        }
        // Each child's name, its product, the axes to which it is moved, and any style that overrides the product's.
        let mut children = Vec::new();
        for body in &definition.bodies {
            let name = match body.name == definition.name {
                true => format!("{} ({})", body.name, self.assembly.styles[body.style].name),
                false => body.name.clone(),
            };
            let part = self.part(body, &name)?;
            children.push((name, part, self.geometry.placement(Placement::IDENTITY, 0.0), None));
        }
        for instance in &definition.instances {
            let axes = self.geometry.placement(instance.placement, instance.z);
            let style =
                self.assembly.definitions[instance.definition].restyles.map(|_| self.styles[instance.style.index()]);
            children.push((instance.name.clone(), self.defined[instance.definition.index()], axes, style));
        }
        let context = self.context();
        let parent = self.product(&definition.name, "SHAPE", children.iter().map(|child| child.2), context);
        let mut overrides = Vec::new();
        for (name, child, axes, style) in children {
            let (shape, records) = (self.occurrence(&name, parent, child, axes), &mut self.geometry.records);
            if let (Some(Paint { usage, .. }), Some([solid, styled])) = (style, child.styled) {
                // This is how Open CASCADE colours an occurrence. It ignores a context-dependent styled item here.
                let place = add!(records, "SHAPE_REPRESENTATION('',({axes}),{context})");
                add!(records, "SHAPE_DEFINITION_REPRESENTATION({shape},{place})");
                let style = add!(records, "PRESENTATION_STYLE_BY_CONTEXT(({usage}),{place})");
                overrides.push(add!(records, "OVER_RIDING_STYLED_ITEM('color',({style}),{solid},{styled})"));
            }
            records.relieve()?;
        }
        if !overrides.is_empty() {
            self.present(&overrides, context);
        }
        Ok(parent)
    }

    fn part(&mut self, body: &Body, name: &str) -> io::Result<Product> {
        let (mut solids, mut styled) = (Vec::new(), Vec::new());
        for solid in &body.solids {
            let (solid, style) = (self.geometry.solid(solid, &body.name)?, self.styles[body.style.index()].everywhere);
            solids.push(solid);
            styled.push(add!(self.geometry.records, "STYLED_ITEM('color',({style}),{solid})"));
        }
        let context = self.context();
        self.present(&styled, context);
        let styled = solids.last().zip(styled.last()).map(|(&solid, &styled)| [solid, styled]);
        Ok(Product { styled, ..self.product(name, "ADVANCED_BREP_SHAPE", solids, context) })
    }

    fn present(&mut self, styled_items: &[Ref], context: Ref) {
        let items = List(styled_items);
        add!(self.geometry.records, "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{items},{context})");
    }

    /// A coordinate space. Two representations that a transformation relates may not share one.
    fn context(&mut self) -> Ref {
        add!(
            self.geometry.records,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({}))\n\
             GLOBAL_UNIT_ASSIGNED_CONTEXT({})REPRESENTATION_CONTEXT('','3D'))",
            self.uncertainty,
            List(&self.units)
        )
    }

    /// `kind` is that of the representation which holds the items.
    fn product(&mut self, name: &str, kind: &str, items: impl IntoIterator<Item = Ref>, context: Ref) -> Product {
        let (records, (scope, ids)) = (&mut self.geometry.records, &mut self.ids);
        let wanted = ids.intern(name);
        let id = scope.claim(ids, wanted, "unnamed");
        let product = add!(records, "PRODUCT({},{},'',({}))", Text(&ids[id]), Text(name), self.product_context);
        add!(records, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))");
        let formation = add!(records, "PRODUCT_DEFINITION_FORMATION('','',{product})");
        let definition = add!(records, "PRODUCT_DEFINITION('design','',{formation},{})", self.definition_context);
        let shape = add!(records, "PRODUCT_DEFINITION_SHAPE('','',{definition})");
        let items: Vec<_> = std::iter::once(self.origin).chain(items).collect();
        let representation = add!(records, "{kind}_REPRESENTATION({},{},{context})", Text(name), List(&items));
        add!(records, "SHAPE_DEFINITION_REPRESENTATION({shape},{representation})");
        Product { definition, representation, styled: None }
    }

    /// Gives the occurrence's own shape.
    fn occurrence(&mut self, name: &str, parent: Product, child: Product, axes: Ref) -> Ref {
        self.occurrences += 1;
        let (records, id, name) = (&mut self.geometry.records, self.occurrences, Text(name));
        let (whole, part) = (parent.definition, child.definition);
        let usage = add!(records, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('{id}',{name},'',{whole},{part},{name})");
        let shape = add!(records, "PRODUCT_DEFINITION_SHAPE('','',{usage})");
        let motion = add!(records, "ITEM_DEFINED_TRANSFORMATION('','',{},{axes})", self.origin);
        let relation = add!(
            records,
            "(REPRESENTATION_RELATIONSHIP('','',{},{})\n\
             REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({motion})SHAPE_REPRESENTATION_RELATIONSHIP())",
            child.representation,
            parent.representation
        );
        add!(records, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{shape})");
        shape
    }
}

fn surface_style(records: &mut Records, colour: [u8; 3]) -> Paint {
    let [red, green, blue] = colour.map(|channel| Real((f64::from(channel) / 0.0255).round() / 1e4));
    let colour = add!(records, "COLOUR_RGB('',{red},{green},{blue})");
    let fill_colour = add!(records, "FILL_AREA_STYLE_COLOUR('',{colour})");
    let fill = add!(records, "FILL_AREA_STYLE('',({fill_colour}))");
    let area = add!(records, "SURFACE_STYLE_FILL_AREA({fill})");
    let side = add!(records, "SURFACE_SIDE_STYLE('',({area}))");
    let usage = add!(records, "SURFACE_STYLE_USAGE(.BOTH.,{side})");
    Paint { usage, everywhere: add!(records, "PRESENTATION_STYLE_ASSIGNMENT(({usage}))") }
}
