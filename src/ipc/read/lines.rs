//! Counts lines, only as far as somebody asks.

const BLOCK: usize = 128;
/// A block of ones and a block of zeros, to slide over a block so that only its first bytes count.
const WINDOW: &[u8] = [[1; BLOCK], [0; BLOCK]].as_flattened();

pub struct Lines<'a> {
    bytes: &'a [u8],
    ending: u8,
    counted_to: usize,
    line: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ending = if memchr::memchr(b'\n', bytes).is_some() { b'\n' } else { b'\r' };
        Self { bytes, ending, counted_to: 0, line: 1 }
    }

    /// The line of a byte that is no earlier than the last one asked for.
    #[inline]
    pub fn at(&mut self, offset: usize) -> u32 {
        let (rest, length) = (&self.bytes[self.counted_to..], offset.saturating_sub(self.counted_to));
        self.line += match rest.first_chunk::<BLOCK>() {
            // Most tags are a line apart. A block of fixed size is counted in a few instructions, with no branch.
            Some(block) if length <= BLOCK => {
                let counted = block.iter().zip(&WINDOW[BLOCK - length..][..BLOCK]);
                counted.map(|(&byte, counts)| u8::from(byte == self.ending) & counts).fold(0, u8::wrapping_add).into()
            }
            _ => memchr::memchr_iter(self.ending, &rest[..length]).count() as u32,
        };
        self.counted_to += length;
        self.line
    }
}
