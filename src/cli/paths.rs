//! What a path names.

use std::fs;
use std::path::{Path, PathBuf};

use lepconv::Format;

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether the path can be read only once, as a pipe can.
pub fn is_stream(path: &Path) -> bool {
    is_standard(path) || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// An input's name in messages.
pub fn shown(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// In lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub fn is_wrapped(path: &Path) -> bool {
    matches!(extension(path).as_str(), "gz" | "zst" | "zip")
}

/// The path without a last extension that names a compression.
pub fn unwrapped(path: &Path) -> PathBuf {
    if is_wrapped(path) { path.with_extension("") } else { path.into() }
}

/// The format that a name claims.
pub fn format_named(path: &Path) -> Option<Format> {
    match extension(&unwrapped(path)).as_str() {
        "xml" | "cvg" | "ipc2581" | "2581" => Some(Format::Xml),
        "igs" | "iges" => Some(Format::Iges),
        "step" | "stp" => Some(Format::Step),
        _ => None,
    }
}

/// The name that a conversion of `path` gets.
pub fn converted(path: &Path, to: Format) -> PathBuf {
    // The archive must not take the name of a zipped input.
    if to == Format::Gerber && extension(path) == "zip" && format_named(path).is_none() {
        let mut name = path.with_extension("").into_os_string();
        name.push("-gerber.zip");
        return name.into();
    }
    // In `board.v2.zip` the `v2` is part of the name.
    let replaced = if format_named(path).is_some() { &unwrapped(path) } else { path };
    replaced.with_extension(to.extension())
}

/// The path, then each that it leads to while it is a symbolic link. The last need not exist.
pub fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| fs::read_link(link).ok().map(|target| folder_of(link).join(target));
    std::iter::successors(Some(path.to_path_buf()), follow).take(MOST_LINKS)
}

/// The file that writing to `path` would change.
pub fn link_target(path: &Path) -> PathBuf {
    link_chain(path).last().unwrap_or_default()
}

/// One spelling for all the paths to a file, which need not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let path = link_target(path);
    let path = std::path::absolute(&path).unwrap_or(path);
    let resolved = path.ancestors().find_map(|known| {
        let rest = path.strip_prefix(known).ok()?;
        Some(known.canonicalize().ok()?.components().chain(rest.components()).collect::<PathBuf>())
    });
    let path = resolved.unwrap_or(path);
    // These systems' usual file systems ignore letter case.
    if cfg!(any(windows, target_os = "macos")) { path.to_string_lossy().to_lowercase().into() } else { path }
}
