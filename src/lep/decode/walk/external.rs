//! External references (IGES 4.138), followed only into one folder.

use std::cell::OnceCell;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Defined, OpenFile, Walker};
use crate::error::{Error, ErrorKind, Result};
use crate::iges::{self, Entity, File, Kind, Pointer, form};
use crate::lep::decode::output::{Found, Output, Skip};
use crate::lep::decode::source::{Source, Survey, warn_of_leftovers};
use crate::limits;
use crate::warning::WarningKind;

/// The form of a reference that means a whole file rather than one of its definitions.
const WHOLE_FILE: i16 = 1;

/// Holds the referenced files in place, so that they can be borrowed while more are added.
pub struct Shelf(Vec<OnceCell<Box<(File, Survey)>>>);

impl Shelf {
    pub fn new() -> Self {
        Self((0..limits::REFERENCED_FILES).map(|_| OnceCell::new()).collect())
    }
}

/// The files that references have led to.
pub struct Libraries<'a> {
    /// With its links resolved.
    folder: Option<PathBuf>,
    shelf: &'a Shelf,
    /// `None` while a file is being decoded, so that coming back to it is a cycle.
    loaded: FxHashMap<PathBuf, Option<Library<'a>>>,
    bytes: u64,
}

struct Library<'a> {
    file: OpenFile<'a>,
    /// Its definitions by their symbolic names.
    index: FxHashMap<&'a str, Pointer>,
    /// What it shows outside its definitions, once that has been asked for.
    whole: Option<Defined>,
}

impl<'a> Libraries<'a> {
    pub fn new(folder: Option<&Path>, shelf: &'a Shelf) -> Self {
        let folder = folder.map(|folder| if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
        let folder = folder.and_then(|folder| folder.canonicalize().ok());
        Self { folder, shelf, loaded: FxHashMap::default(), bytes: 0 }
    }

    fn load(&mut self, path: &Path, out: &mut Output) -> Result<Library<'a>> {
        let file = iges::read(&self.read(path)?, &mut out.warnings)?;
        let survey = Survey::of_referenced(&file, out);
        // `read` has made sure that there is room.
        let (file, survey) = &**self.shelf.0[self.loaded.len()].get_or_init(|| Box::new((file, survey)));
        let source = Source::new(file, survey);
        let mut index = FxHashMap::default();
        for &definition in &source.definitions {
            index.insert(source.entity(definition).string(2), definition);
        }
        for list in file.entities().filter(|entity| entity.is(Kind::ASSOCIATIVITY, form::FILE_INDEX)) {
            for entry in 1..=list.count(1) {
                index.insert(list.string(2 * entry), list.pointer_at(2 * entry + 1));
            }
        }
        Ok(Library { file: OpenFile::read(source, out)?, index, whole: None })
    }

    /// The file of this name in the folder or below. A name is the sender's, so it may have another
    /// system's folders before it, be in capitals, or lack an extension.
    fn find(&self, name: &str) -> Result<PathBuf, &'static str> {
        let folder = self.folder.as_deref().ok_or("the input has no folder to look in")?;
        let name = name.trim().replace('\\', "/");
        let stays_inside = |name: &&str| {
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
        };
        let names = [&*name, name.rsplit(['/', ':']).next().unwrap_or_default()].into_iter().filter(stays_inside);
        let spellings = names.flat_map(|name| [name.to_owned(), name.to_lowercase()]);
        let mut paths =
            spellings.flat_map(|name| ["", ".igs", ".iges"].map(|extension| folder.join(name.clone() + extension)));
        let inside = |path: PathBuf| path.canonicalize().ok().filter(|path| path.starts_with(folder) && path.is_file());
        paths.find_map(inside).ok_or("there is no such file in the input's folder")
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        let past = |message| Err(Error::new(ErrorKind::Limit, Default::default(), message));
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        self.bytes = self.bytes.saturating_add(size);
        if self.loaded.len() >= limits::REFERENCED_FILES {
            return past(format!("more than {} files are referenced", limits::REFERENCED_FILES));
        } else if self.bytes > limits::INPUT_BYTES {
            return past(format!("the referenced files hold more than {} bytes", limits::INPUT_BYTES));
        }
        let mut bytes = Vec::new();
        file.take(size).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// The definition, or the whole file, that a reference names.
pub(super) fn follow<'a>(walker: &mut Walker<'a>, reference: Entity<'a>) -> Found<Defined> {
    let name = reference.string(1);
    let path = match reference.form {
        0..=2 => walker.libraries.find(name),
        _ => Err("it is in the sender's native format"),
    };
    // What is wrong in another file is told with that file's name, at the reference.
    let own_warnings = std::mem::take(&mut walker.out.warnings);
    let defined = path.map(|path| read_from(walker, &path, reference).map_err(|error| error.in_file(path)));
    for warning in std::mem::replace(&mut walker.out.warnings, own_warnings).into_vec() {
        let subject = format_args!("in {name:?}: {}", warning.subjects.join("; "));
        walker.out.warnings.add_many(warning.kind, reference.position(), warning.count, subject);
    }
    let why = match defined {
        Ok(Ok(Some(defined))) => return Ok(defined),
        Ok(Ok(None)) if reference.form == WHOLE_FILE => "it shows nothing outside its definitions".to_owned(),
        Ok(Ok(None)) => format!("it has no usable definition {:?}", reference.string(2)),
        Ok(Err(error)) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Content) => return Err(error.into()),
        Ok(Err(error)) => error.message().to_owned(),
        Err(why) => why.to_owned(),
    };
    walker.out.warn(WarningKind::ExternalReference, reference, format_args!("{name:?}: {why}"));
    Err(Skip::Reported)
}

/// Has the walker read from another file, then gives it back its own.
fn read_from<'a>(walker: &mut Walker<'a>, path: &Path, reference: Entity<'a>) -> Result<Option<Defined>> {
    let mut library = match walker.libraries.loaded.get_mut(path).map(Option::take) {
        Some(Some(library)) => library,
        Some(None) => {
            let message = "external references form a cycle: the file leads back to itself";
            return Err(Error::new(ErrorKind::Content, reference.position(), message));
        }
        None => walker.libraries.load(path, walker.out)?,
    };
    walker.libraries.loaded.insert(path.to_owned(), None);
    std::mem::swap(&mut walker.file, &mut library.file);
    let defined = if reference.form == WHOLE_FILE {
        whole_file(walker, &mut library.whole)
    } else {
        indexed_definition(walker, library.index.get(reference.string(2)).copied())
    };
    std::mem::swap(&mut walker.file, &mut library.file);
    walker.libraries.loaded.insert(path.to_owned(), Some(library));
    defined
}

fn indexed_definition(walker: &mut Walker<'_>, pointer: Option<Pointer>) -> Result<Option<Defined>> {
    let Some(definition) = pointer.and_then(|pointer| walker.file.source.get(pointer)) else { return Ok(None) };
    let defined = walker.definition(definition);
    walker.out.or_warn(definition, defined)
}

/// All that the file shows, as one definition; `None` if that is nothing.
fn whole_file(walker: &mut Walker<'_>, known: &mut Option<Defined>) -> Result<Option<Defined>> {
    if known.is_none() {
        let (source, mut contents) = (walker.file.source, walker.new_contents());
        walker.gather_loose(&source.loose(), &mut contents)?;
        warn_of_leftovers(source, walker.out);
        *known = Some(Defined::Inlined(Rc::new(contents)));
    }
    Ok(known.clone().filter(|whole| !matches!(whole, Defined::Inlined(all) if all.is_empty())))
}
