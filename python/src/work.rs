//! Runs the library without the GIL.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::Serialize;

use crate::errors;

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// The threads, and the process that started them.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

/// Rayon's own pool would hang in a child of `multiprocessing`, since a fork copies no threads.
///
/// A fork holds the GIL as the caller does, so none can find this lock taken.
fn pool(_: Python) -> PyResult<Arc<ThreadPool>> {
    let (mut known, process) = (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.as_ref().filter(|(owner, _)| *owner == process) {
        return Ok(Arc::clone(pool));
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = Arc::new(pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?);
    // Dropping the parent's pool would try to wake its threads.
    std::mem::forget(known.replace((process, Arc::clone(&pool))));
    Ok(pool)
}

pub fn compute<T: Send>(py: Python, job: impl FnOnce() -> T + Send) -> PyResult<T> {
    let pool = pool(py)?;
    Ok(py.detach(|| pool.install(job)))
}

/// [`compute`] for what can fail.
pub fn attempt<T: Send>(py: Python, job: impl FnOnce() -> lepconv::Result<T> + Send) -> PyResult<T> {
    compute(py, job)?.map_err(|error| errors::exception(py, &error))
}

pub fn json(value: &impl Serialize) -> lepconv::Result<String> {
    Ok(serde_json::to_string(value).map_err(std::io::Error::from)?)
}
