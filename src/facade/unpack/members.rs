//! A gzip or zstd file is a series of members, which may be padded to the size of a block.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use crate::limits;

/// The decoder of one member, which takes no byte beyond it from its source.
pub trait Member: Read + Sized {
    type Source: BufRead;

    fn start(source: Self::Source) -> io::Result<Self>;
    fn into_source(self) -> Self::Source;
}

impl<R: BufRead> Member for GzDecoder<R> {
    type Source = R;

    fn start(source: R) -> io::Result<Self> {
        Ok(Self::new(source))
    }

    fn into_source(self) -> R {
        self.into_inner()
    }
}

impl<R: BufRead> Member for zstd::Decoder<'static, R> {
    type Source = R;

    fn start(source: R) -> io::Result<Self> {
        // The longest window that zstd writes. Only as much of it is touched as the content fills.
        const WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };
        let mut decoder = Self::with_buffer(source)?.single_frame();
        decoder.window_log_max(WINDOW_LOG)?;
        Ok(decoder)
    }

    fn into_source(self) -> R {
        self.finish()
    }
}

/// The content of every member in turn.
pub struct Members<M>(Option<M>);

impl<M: Member> Members<M> {
    pub fn new(source: M::Source) -> io::Result<Self> {
        Ok(Self(Some(M::start(source)?)))
    }
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let read = member.read(buffer)?;
            if read > 0 || buffer.is_empty() {
                return Ok(read);
            }
            if let Some(mut source) = self.0.take().map(M::into_source)
                && skip_padding(&mut source)?
            {
                self.0 = Some(M::start(source)?);
            }
        }
        Ok(0)
    }
}

/// Passes over what tapes, transfers and editors add to a file. True if anything else follows.
fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    let mut source = source.take(limits::INPUT_BYTES);
    loop {
        let bytes = source.fill_buf()?;
        let padding = bytes.iter().take_while(|byte| b"\0\r\n\x1a".contains(byte)).count();
        if padding == 0 {
            return Ok(!source.into_inner().fill_buf()?.is_empty());
        }
        source.consume(padding);
    }
}
