//! A file written beside its target and renamed into place.
//!
//! Where Linux allows, it has no name until it is complete, so that nothing is left even if the
//! process is killed. Elsewhere it has a hidden name, which a signal handler removes.

use std::fs::{self, File, Permissions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::cli::paths;

/// The hidden names in use.
static HIDDEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(super) fn hidden_names() -> MutexGuard<'static, Vec<PathBuf>> {
    HIDDEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes an interrupt remove unfinished files. Call it before any thread starts.
pub fn guard_against_signals() {
    // A write past `ulimit -f` then fails as one to a full disk does, instead of ending the process.
    #[cfg(unix)]
    let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGXFSZ).thread_block();
    // This declines if a signal is being ignored, as under `nohup`, and rightly.
    let _ = ctrlc::try_set_handler(|| {
        const INTERRUPTED: i32 = 130;
        // The lock is held to the end, so that no other thread makes another name.
        let names = hidden_names();
        names.iter().for_each(|name| _ = fs::remove_file(name));
        std::process::exit(INTERRUPTED);
    });
}

pub struct Staged {
    file: File,
    /// `None` while the file has no name.
    hidden: Option<Hidden>,
    target: PathBuf,
}

impl Staged {
    /// `permissions` are those of the file to be replaced. A new file gets the usual ones.
    pub fn beside(target: PathBuf, permissions: Option<Permissions>) -> io::Result<Self> {
        let staged = match nameless::create(paths::folder_of(&target)) {
            Some(file) => Self { file, hidden: None, target },
            None => Self::under_hidden_name(target)?,
        };
        if let Some(permissions) = permissions {
            // Some file systems have no permissions to set.
            let _ = staged.file.set_permissions(permissions);
        }
        Ok(staged)
    }

    pub(super) fn under_hidden_name(target: PathBuf) -> io::Result<Self> {
        let (file, hidden) = Hidden::make(&target, |name| File::create_new(name))?;
        Ok(Self { file, hidden: Some(hidden), target })
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub fn commit(self) -> io::Result<()> {
        let hidden = match self.hidden {
            Some(hidden) => hidden,
            None => Hidden::make(&self.target, |name| nameless::link(&self.file, name))?.1,
        };
        drop(self.file);
        fs::rename(&hidden.0, &self.target)
    }
}

/// A temporary name, removed when dropped or on an interrupt.
struct Hidden(PathBuf);

impl Hidden {
    fn make<T>(target: &Path, create: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, Self)> {
        let mut names = hidden_names();
        let made: NamedTempFile<T> =
            tempfile::Builder::new().prefix(".lepconv-").suffix(".part").make_in(paths::folder_of(target), create)?;
        let (created, name) = made.keep().map_err(|failure| failure.error)?;
        names.push(name.clone());
        Ok((created, Self(name)))
    }
}

impl Drop for Hidden {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
        hidden_names().retain(|name| *name != self.0);
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, io};

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
