//! `peers ipc2581|quick-xml FILE` parses a file and does nothing with it.

use std::error::Error;
use std::hint::black_box;

use quick_xml::events::Event;

fn main() -> Result<(), Box<dyn Error>> {
    let words: Vec<_> = std::env::args().collect();
    let [_, parser, file] = &words[..] else { return Err("usage: peers ipc2581|quick-xml FILE".into()) };
    let text = std::fs::read_to_string(file)?;
    match parser.as_str() {
        // Like lepconv, it is spared the cost of freeing what it built.
        "ipc2581" => std::mem::forget(black_box(ipc2581::Ipc2581::parse(&text)?)),
        "quick-xml" => {
            let mut reader = quick_xml::Reader::from_str(&text);
            while !matches!(black_box(reader.read_event()?), Event::Eof) {}
        }
        _ => return Err(format!("no parser is called {parser}").into()),
    }
    Ok(())
}
