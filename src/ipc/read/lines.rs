//! Counts lines, only as far as somebody asks.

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
        const BLOCK: u8 = 128;
        let (rest, length) = (&self.bytes[self.counted_to..], offset.saturating_sub(self.counted_to));
        self.line += match rest.first_chunk::<{ BLOCK as usize }>() {
            // Most tags are a line apart. A block of fixed size is counted in a few instructions, with no branch.
            Some(block) if length <= block.len() => {
                let ends = (0..BLOCK).map(|n| u8::from((block[usize::from(n)] == self.ending) & (n < length as u8)));
                ends.fold(0, u8::wrapping_add).into()
            }
            _ => memchr::memchr_iter(self.ending, &rest[..length]).count() as u32,
        };
        self.counted_to += length;
        self.line
    }
}
