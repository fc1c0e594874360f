//! Generates the XML types from `schema/`.

#[path = "build/render.rs"]
mod render;
#[path = "build/revisions.rs"]
mod revisions;
#[path = "build/vocabulary.rs"]
mod vocabulary;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=schema");
    let schema = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("schema");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let vocabulary = vocabulary::Vocabulary::load(&schema.join("vocabulary.xsd"))?;
    fs::write(out.join("symbols.rs"), render::symbols(&vocabulary).to_string())?;
    fs::write(out.join("views.rs"), render::views(&vocabulary).to_string())?;
    let tables = revisions::Tables::load(&schema.join("revisions"), &vocabulary)?;
    fs::write(out.join("rules.rs"), tables.render()?.to_string())?;
    Ok(())
}
