//! Fills `corpus/` from the files given, or with `--lay-out FILE` prints the IGES that a loose input stands for.

use std::error::Error;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use lepconv::{Board, Format, WriteOptions};
use lepconv_fuzz::loose::{laid_out, loosened};

fn main() -> Result<(), Box<dyn Error>> {
    let files: Vec<PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    if let [flag, file] = &files[..]
        && flag == "--lay-out"
    {
        return Ok(std::io::stdout().write_all(&laid_out(&fs::read(file)?))?);
    }
    for (number, file) in files.iter().enumerate() {
        let Ok(board) = Board::open(file) else { continue };
        let mut iges = Vec::new();
        board.write(&mut iges, &WriteOptions::new(Format::Iges))?;
        let iges = String::from_utf8(iges)?;
        // Without its notes, a file's XML is made afresh; under another sender's name, its meaning is inferred too.
        let bare = iges.replace("Hipc2581:", "Hvendorx:");
        let target = if board.format() == Format::Xml { "xml" } else { "iges" };
        save(target, &format!("{number}-source"), &fs::read(file)?)?;
        save("iges", &format!("{number}-loose"), &loosened(&iges))?;
        save("iges", &format!("{number}-bare"), &loosened(&bare))?;
        save("iges", &format!("{number}-foreign"), &loosened(&bare.replace("7Hlepconv", "7Hanother")))?;
        if number == 0 {
            save("iges", "fixed", iges.as_bytes())?;
        }
        assert_eq!(Board::from_bytes(&laid_out(&loosened(&iges)))?.summary(), board.summary());
    }
    Ok(())
}

fn save(target: &str, name: &str, bytes: &[u8]) -> std::io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder)?;
    fs::write(folder.join(name), bytes)
}
