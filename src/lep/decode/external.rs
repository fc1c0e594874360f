//! External references (IGES 4.138), followed only into one folder.

use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definitions::Built;
use super::source::Source;
use super::{Decoder, Found, Skip};
use crate::error::{Error, ErrorKind, Result};
use crate::iges::{self, Entity, File, Kind, Pointer, form};
use crate::limits;
use crate::warning::WarningKind;

/// The files that references have led to.
pub struct Libraries {
    /// With its links resolved.
    folder: Option<PathBuf>,
    /// `None` while a file is being decoded, so that coming back to it is a cycle.
    loaded: FxHashMap<PathBuf, Option<Library>>,
    bytes: u64,
}

struct Library {
    file: File,
    source: Source,
    /// Its definitions by their symbolic names.
    index: FxHashMap<String, Pointer>,
    /// What it shows outside its definitions, once that has been asked for.
    whole: Option<Built>,
}

impl Libraries {
    pub fn new(folder: Option<&Path>) -> Self {
        let folder = folder.map(|folder| if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
        Self { folder: folder.and_then(|folder| folder.canonicalize().ok()), loaded: FxHashMap::default(), bytes: 0 }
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

impl<'a> Decoder<'a> {
    pub(super) fn external(&mut self, reference: Entity<'a>) -> Found<Built> {
        let name = reference.string(1);
        let found = match reference.form {
            0..=2 => self.out.libraries.find(name),
            _ => Err("it is in the sender's native format"),
        };
        // What is wrong in another file is told with that file's name, at the reference.
        let own_warnings = std::mem::take(&mut self.out.warnings);
        let built = found.map(|path| self.referenced(&path, reference).map_err(|error| error.in_file(path)));
        for warning in std::mem::replace(&mut self.out.warnings, own_warnings).into_vec() {
            let subject = format_args!("in {name:?}: {}", warning.subjects.join("; "));
            self.out.warnings.add_many(warning.kind, reference.position(), warning.count, subject);
        }
        let why = match built {
            Ok(Ok(Some(built))) => return Ok(built),
            Ok(Ok(None)) if reference.form == 1 => "it shows nothing outside its definitions".to_owned(),
            Ok(Ok(None)) => format!("it has no usable definition {:?}", reference.string(2)),
            Ok(Err(error)) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Content) => return Err(error.into()),
            Ok(Err(error)) => error.message().to_owned(),
            Err(why) => why.to_owned(),
        };
        self.warn(WarningKind::ExternalReference, reference, format_args!("{name:?}: {why}"));
        Err(Skip::Known)
    }

    fn referenced(&mut self, path: &Path, reference: Entity<'a>) -> Result<Option<Built>> {
        let mut library = match self.out.libraries.loaded.get_mut(path).map(Option::take) {
            Some(Some(library)) => library,
            Some(None) => {
                let message = "external references form a cycle: the file leads back to itself";
                return Err(Error::new(ErrorKind::Content, reference.position(), message));
            }
            None => self.load(path)?,
        };
        self.out.libraries.loaded.insert(path.to_owned(), None);
        let mut decoder = Decoder { file: &library.file, source: &mut library.source, out: self.out };
        let built = if reference.form == 1 {
            if library.whole.is_none() {
                library.whole = Some(decoder.model()?);
            }
            library.whole.clone().filter(|whole| !matches!(whole, Built::Assembly(all) if all.is_empty()))
        } else if let Some(definition) =
            library.index.get(reference.string(2)).and_then(|&pointer| library.file.get(pointer))
        {
            let built = decoder.definition(definition);
            decoder.or_warn(definition, built)?
        } else {
            None
        };
        self.out.libraries.loaded.insert(path.to_owned(), Some(library));
        Ok(built)
    }

    fn load(&mut self, path: &Path) -> Result<Library> {
        let file = iges::read(&self.out.libraries.read(path)?, &mut self.out.warnings)?;
        let mut source = Source::new(&file, self.out);
        source.external = true;
        Decoder { file: &file, source: &mut source, out: self.out }.survey()?;
        let named = source.definitions.iter().filter_map(|&pointer| Some((file.get(pointer)?.string(2), pointer)));
        let indexed =
            file.entities().filter(|entity| entity.is(Kind::ASSOCIATIVITY, form::FILE_INDEX)).flat_map(|index| {
                (1..=index.count(1)).map(move |entry| (index.string(2 * entry), index.pointer_at(2 * entry + 1)))
            });
        let index = named.chain(indexed).map(|(name, pointer)| (name.to_owned(), pointer)).collect();
        Ok(Library { file, source, index, whole: None })
    }

    /// All that the file shows, as one definition.
    fn model(&mut self) -> Result<Built> {
        let mut contents = self.out.new_contents();
        self.visit_loose(&self.loose(), &mut contents)?;
        self.count_leftovers();
        Ok(Built::Assembly(Rc::new(contents)))
    }
}
