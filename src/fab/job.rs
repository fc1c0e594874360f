//! The Gerber job file, which gives a fabricator's software the board's size, build and files.

use serde::Serialize;

use super::SOFTWARE;
use super::archive::{FileNames, Member};
use super::films::{Film, Purpose};
use super::grid::Nanometres;
use super::layout::Layout;
use crate::error::Result;
use crate::geometry::Point;
use crate::lep::{LayerKind, Named, Side, Stackup, StackupLayer};

/// What the job file and the summary say of the board. What the source does not state is never made up.
pub struct Facts<'a> {
    pub layout: &'a Layout<'a>,
    pub stackup: &'a Stackup,
    pub size_mm: Option<Point>,
    pub thickness_mm: Option<f64>,
    pub films: &'a [Film],
}

impl Facts<'_> {
    pub fn thickness_of(&self, layer: &StackupLayer) -> Option<f64> {
        let stated = layer.thickness.filter(|&thickness| thickness > 0.0);
        stated.map(|thickness| rounded(thickness * self.layout.design.unit.mm()))
    }
}

/// Allegro gives copper and paste a dielectric constant too: that of whatever lies around them.
pub fn insulates(layer: &StackupLayer) -> bool {
    !matches!(layer.kind, LayerKind::Copper | LayerKind::Paste)
}

pub fn rounded(mm: f64) -> f64 {
    Nanometres::nominal(mm).mm()
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Job<'a> {
    header: Header,
    general_specs: GeneralSpecs<'a>,
    files_attributes: Vec<FileAttributes<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    material_stackup: Option<Vec<Material<'a>>>,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Header {
    generation_software: Software,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Software {
    vendor: &'static str,
    application: &'static str,
    version: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct GeneralSpecs<'a> {
    project_id: Project<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<Size>,
    layer_number: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    board_thickness: Option<f64>,
    #[serde(skip_serializing_if = "str::is_empty")]
    finish: &'a str,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Project<'a> {
    name: &'a str,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct Size {
    x: f64,
    y: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
struct FileAttributes<'a> {
    path: &'a str,
    file_function: &'a str,
    file_polarity: &'static str,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "PascalCase")]
struct Material<'a> {
    r#type: &'static str,
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    thickness: Option<f64>,
    #[serde(skip_serializing_if = "str::is_empty")]
    material: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    color: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    dielectric_constant: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    loss_tangent: Option<f64>,
    #[serde(skip_serializing_if = "str::is_empty")]
    notes: &'static str,
}

/// The job file of the Gerber and drill files among `members`.
pub fn member(facts: &Facts, members: &[Member], names: &mut FileNames) -> Result<Member> {
    let [vendor, application, version] = SOFTWARE;
    let files = members.iter().filter_map(|member| {
        let identity = member.identity.as_ref()?;
        Some(FileAttributes {
            path: &member.name,
            file_function: &identity.function,
            file_polarity: identity.polarity(),
        })
    });
    let job = Job {
        header: Header { generation_software: Software { vendor, application, version } },
        general_specs: GeneralSpecs {
            project_id: Project { name: facts.layout.title() },
            size: facts.size_mm.map(|size| Size { x: rounded(size.x), y: rounded(size.y) }),
            layer_number: facts.layout.layers.len(),
            board_thickness: facts.thickness_mm.map(rounded),
            finish: &facts.stackup.finish,
        },
        files_attributes: files.collect(),
        material_stackup: is_complete(facts).then(|| materials(facts)),
    };
    let text = serde_json::to_string_pretty(&job).map_err(std::io::Error::from)? + "\n";
    Member::new(names.claim("job", "gbrjob"), "Gerber job file".into(), None, text.as_bytes())
}

/// The format takes a stack-up only whole: every copper layer, with an insulator of known thickness between each two.
fn is_complete(facts: &Facts) -> bool {
    let layers = &facts.stackup.layers;
    let is_known = |layer: &StackupLayer| facts.thickness_of(layer).is_some();
    let gaps: Vec<_> = layers.split(StackupLayer::is_copper).map(|gap| gap.iter().any(is_known)).collect();
    match gaps[..] {
        _ if gaps.len() - 1 != facts.layout.layers.len() => false,
        [above, below] => above || below,
        [_, ref between @ .., _] => !between.contains(&false),
        _ => false,
    }
}

fn materials<'a>(facts: &Facts<'a>) -> Vec<Material<'a>> {
    let mut materials = unlisted_coatings(facts, Side::Top);
    materials.reverse();
    for layer in &facts.stackup.layers {
        let (r#type, notes) = match layer.kind {
            LayerKind::Copper => ("Copper", ""),
            LayerKind::Dielectric => ("Dielectric", ""),
            LayerKind::SolderMask => ("SolderMask", ""),
            LayerKind::Legend => ("Legend", ""),
            LayerKind::Paste => ("SolderPaste", ""),
            kind @ (LayerKind::Adhesive | LayerKind::Coverlay) => ("Dielectric", kind.as_str()),
            kind => ("Other", kind.as_str()),
        };
        materials.push(Material {
            r#type,
            name: facts.layout.names.of_text(Named::Layer, &layer.name),
            thickness: facts.thickness_of(layer),
            material: &layer.material,
            color: &layer.colour,
            dielectric_constant: layer.dielectric_constant.filter(|_| insulates(layer)),
            loss_tangent: layer.loss_tangent.filter(|_| insulates(layer)),
            notes,
        });
    }
    materials.extend(unlisted_coatings(facts, Side::Bottom));
    materials
}

/// The mask and legend of one side, from the board outwards, where the source draws them but does not stack them.
fn unlisted_coatings<'a>(facts: &Facts<'a>, side: Side) -> Vec<Material<'a>> {
    let coatings =
        [(Purpose::Mask, LayerKind::SolderMask, "SolderMask"), (Purpose::Legend, LayerKind::Legend, "Legend")];
    let mut materials = Vec::new();
    for (purpose, kind, r#type) in coatings {
        let is_listed = facts.stackup.layers.iter().any(|layer| layer.kind == kind && layer.side == Some(side));
        let film = facts.films.iter().find(|film| film.purpose == purpose && film.side == Some(side));
        if let Some(level) = film.and_then(|film| film.levels().next()).filter(|_| !is_listed) {
            materials.push(Material { r#type, name: facts.layout.level_name(level), ..Material::default() });
        }
    }
    materials
}
