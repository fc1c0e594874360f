//! The `solid` and `stack` profiles as STEP, against volumes from plain geometry.

mod cases;
mod cutouts;
mod demo;
mod options;
mod step;

use crate::support::{Scratch, fixture};
use step::{File, Solid};

/// The solids that `convert` makes of a fixture, and what it says.
fn convert(name: &str, options: &[&str]) -> (Vec<Solid>, String) {
    let scratch = Scratch::new();
    let run = scratch.run(&[&["convert", &fixture(name), "-o", "a.step"], options].concat()).ok();
    (File::new(&scratch.text("a.step")).solids(), run.stderr)
}

/// The volume of the solids whose paths start so.
fn volume(solids: &[Solid], path: &str) -> f64 {
    solids.iter().filter(|solid| solid.path.starts_with(path)).map(|solid| solid.volume).sum()
}

#[track_caller]
fn only<'a>(solids: &'a [Solid], path: &str) -> &'a Solid {
    let found: Vec<_> = solids.iter().filter(|solid| solid.path == path).collect();
    assert_eq!(found.len(), 1, "{path} among {:?}", Vec::from_iter(solids.iter().map(|solid| &solid.path)));
    found[0]
}

/// To a part in a hundred thousand.
#[track_caller]
fn assert_near(got: f64, wanted: f64) {
    assert!((got - wanted).abs() <= 1e-5 * wanted, "{got} is not {wanted}");
}
