//! Works through jobs on several threads, in bounded memory.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

/// The total weight of the jobs under way. A heavier job runs alone.
pub(super) const BUDGET: u64 = 256 << 20;
/// As much as the main thread usually has.
const STACK_BYTES: usize = 8 << 20;

struct Queue<T, F> {
    started: usize,
    delivered: usize,
    load: u64,
    stopped: bool,
    /// Results that wait for an earlier job's.
    early: BTreeMap<usize, T>,
    deliver: F,
}

/// Runs `work` for each index of `weights`, and delivers the results in order until told to stop.
pub fn run<T: Send>(
    weights: &[u64],
    threads: usize,
    work: impl Fn(usize) -> T + Sync,
    deliver: impl FnMut(T) -> ControlFlow<()> + Send,
) {
    let queue =
        Mutex::new(Queue { started: 0, delivered: 0, load: 0, stopped: false, early: BTreeMap::new(), deliver });
    let room = Condvar::new();
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let worker = || {
        loop {
            let full = |queue: &mut Queue<T, _>| {
                queue.load > 0
                    && weights.get(queue.started).is_some_and(|&next| next > BUDGET.saturating_sub(queue.load))
            };
            let mut queue = room.wait_while(lock(), full).unwrap_or_else(PoisonError::into_inner);
            let index = queue.started;
            let Some(weight) = weights.get(index).filter(|_| !queue.stopped) else { return };
            (queue.started, queue.load) = (index + 1, queue.load + weight);
            drop(queue);
            let result = work(index);
            lock().finish(index, *weight, result);
            room.notify_all();
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.min(weights.len()) {
            // If the system has no more threads, those that there are do the work.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
        }
        worker();
    });
}

impl<T, F: FnMut(T) -> ControlFlow<()>> Queue<T, F> {
    fn finish(&mut self, index: usize, weight: u64, result: T) {
        self.load -= weight;
        self.early.insert(index, result);
        while !self.stopped
            && let Some(result) = self.early.remove(&self.delivered)
        {
            self.delivered += 1;
            self.stopped = (self.deliver)(result).is_break();
        }
    }
}
