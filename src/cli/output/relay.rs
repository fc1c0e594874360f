//! Hands bytes to a second thread, so that formatting goes on while they are compressed and written.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread;

/// Small enough to stay in the processor's cache on their way.
const CHUNK_BYTES: usize = 128 << 10;
const CHUNKS_WAITING: usize = 4;

/// Writes what it is given to the writer that it is handed.
pub type Producer<'a, T> = &'a mut dyn FnMut(&mut dyn Write) -> lepconv::Result<T>;

struct Relay {
    chunk: Vec<u8>,
    full: SyncSender<Vec<u8>>,
    /// Chunks come back for reuse, since fresh memory is slow.
    spent: Receiver<Vec<u8>>,
}

/// Runs `produce` here and `deliver` beside it. `deliver` is given a producer of the same bytes.
pub fn relay<T>(
    produce: impl FnOnce(&mut dyn Write) -> lepconv::Result<T>,
    deliver: impl FnOnce(Producer<()>) -> lepconv::Result<()> + Send,
) -> lepconv::Result<T> {
    let ((full, waiting), (give_back, spent)) = (sync_channel::<Vec<u8>>(CHUNKS_WAITING), channel());
    let mut pass_on = move |out: &mut dyn Write| {
        for mut chunk in &waiting {
            out.write_all(&chunk)?;
            chunk.clear();
            let _ = give_back.send(chunk);
        }
        Ok(())
    };
    thread::scope(|scope| {
        let delivering = thread::Builder::new().spawn_scoped(scope, move || deliver(&mut pass_on))?;
        let mut relay = Relay { chunk: Vec::new(), full, spent };
        let produced = produce(&mut relay).and_then(|produced| Ok(relay.flush().map(|()| produced)?));
        drop(relay);
        // If delivery failed, all that the producer saw was a closed channel.
        delivering.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(produced)
    })
}

impl Write for Relay {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.chunk.extend_from_slice(bytes);
        if self.chunk.len() >= CHUNK_BYTES {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let chunk = std::mem::replace(&mut self.chunk, self.spent.try_recv().unwrap_or_default());
        self.full.send(chunk).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}
