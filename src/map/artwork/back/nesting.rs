//! Builds nested elements back up from the chains of their items.

use crate::lep::PropertyId;
use crate::map::artwork::xform::Frame;
use crate::map::context::Back;
use crate::map::notes::{Chain, Draft};

#[derive(Default)]
pub struct Nesting {
    open: Vec<Unclosed>,
    /// The outermost elements that are complete.
    pub done: Vec<Draft>,
}

struct Unclosed {
    note: PropertyId,
    draft: Draft,
    /// From inside this element to outside the outermost.
    frame: Frame,
    /// Its children that rode on items.
    drawn: Vec<Draft>,
}

impl Nesting {
    /// Opens the elements around the chain's leaf, keeping those that it shares with the chain before.
    /// Returns the frame of the leaf.
    pub fn descend(&mut self, cx: &mut Back, chain: Chain) -> Frame {
        let kept = self
            .open
            .iter()
            .zip(chain.heads())
            .take(chain.shared)
            .take_while(|(open, head)| open.note == *head)
            .count();
        self.close_to(kept);
        let mut frame = self.open.last().map_or(Frame::IDENTITY, |open| open.frame);
        for note in chain.heads().skip(kept) {
            if let Some(draft) = cx.draft(note) {
                frame = Frame::of_draft(cx, &draft).then(frame);
                self.open.push(Unclosed { note, draft, frame, drawn: Vec::new() });
            }
        }
        frame
    }

    fn close_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(Unclosed { mut draft, drawn, .. }) = self.open.pop()
        {
            draft.fill_gap(drawn);
            self.add(draft);
        }
    }

    /// Adds an element inside the innermost open one.
    pub fn add(&mut self, draft: Draft) {
        self.open.last_mut().map_or(&mut self.done, |open| &mut open.drawn).push(draft);
    }

    /// Adds an outermost element.
    pub fn add_apart(&mut self, draft: Draft) {
        self.close_to(0);
        self.add(draft);
    }

    pub fn outermost(&mut self) -> Option<&mut Draft> {
        self.open.first_mut().map(|open| &mut open.draft)
    }

    pub fn finish(mut self) -> Vec<Draft> {
        self.close_to(0);
        self.done
    }
}
