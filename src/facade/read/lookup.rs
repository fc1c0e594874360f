//! Finding a thing by its name.

use crate::error::{Error, ErrorKind, Result};
use crate::facade::contents::nets_of;
use crate::facade::{Board, Component, Layer, Net};
use crate::lep::{Named, Step};
use crate::warning::Position;

impl Board {
    /// The layer of this name.
    ///
    /// Wherever a name is asked for, it may be spelled as in the source (`LAYER:F.Cu`) or as in reports (`F.Cu`), and
    /// letter case matters only where it tells two names apart. The error for any other lists the names that there are.
    pub fn layer(&self, name: &str) -> Result<Layer> {
        Ok(Layer::of(&self.design, self.level(name)?))
    }

    /// The part with this designator, spelled as for [`layer`](Self::layer). One that several steps have is an error.
    ///
    /// ```
    /// let board = lepconv::Board::open("fixtures/boards/divider.xml")?;
    /// assert_eq!(board.component("R2")?.part_number, Some("RES_2K"));
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn component(&self, ref_des: &str) -> Result<Component<'_>> {
        let names = &self.design.names;
        let parts = self.design.steps.iter().flat_map(|step| {
            step.components.iter().map(move |component| ((step, component), &names[component.ref_des]))
        });
        let (step, component) = self.find_on_one_step("part", Named::Part, ref_des, parts)?;
        Ok(Component::of(&self.design, step, component))
    }

    /// The net of this name, spelled as for [`layer`](Self::layer). One that several steps have is an error.
    pub fn net(&self, name: &str) -> Result<Net<'_>> {
        let names = &self.design.names;
        let nets = self
            .design
            .steps
            .iter()
            .flat_map(|step| step.nets.entries().map(move |(id, net)| ((step, id), &names[net.name])));
        let (step, id) = self.find_on_one_step("net", Named::Net, name, nets)?;
        Ok(nets_of(&self.design, step).swap_remove(id.index()))
    }

    fn find_on_one_step<'a, T: Copy>(
        &self,
        what: &str,
        kind: Named,
        name: &str,
        choices: impl Iterator<Item = ((&'a Step, T), &'a str)> + Clone,
    ) -> Result<(&'a Step, T)> {
        let mut spellings: Vec<_> = choices.clone().map(|choice| choice.1).collect();
        if self.design.steps.len() > 1 {
            spellings.sort_unstable();
            spellings.dedup();
        }
        let spellings = spellings.iter().map(|&spelling| (spelling, spelling));
        let name = self.choose(what, self.spelled_in_file(kind, name, spellings.clone()), spellings)?;
        let found: Vec<_> = choices.filter(|choice| choice.1 == name).map(|choice| choice.0).collect();
        if let [only] = found[..] {
            return Ok(only);
        }
        let steps: Vec<_> = found.iter().map(|(step, _)| &self.design.names[step.name]).collect();
        let message = format!("{what} {name:?} is on each of the steps {steps:?}; choose a step");
        Err(self.origin.blame(Error::new(ErrorKind::Options, Position::File, message)))
    }
}
