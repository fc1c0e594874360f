//! The exchange structure of ISO 10303-21: numbered entity instances, and the spelling of their values.

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, Write};

/// Text that is handed to the output at once.
const BYTES_AT_ONCE: usize = 1 << 16;
/// A list starts a new line after this many members, since some readers hold a line in a small buffer.
const MEMBERS_IN_A_LINE: usize = 10;

/// The name of an entity instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ref(u64);

pub struct Real(pub f64);
pub struct Text<'a>(pub &'a str);
pub struct Logical(pub bool);
pub struct List<'a, T>(pub &'a [T]);

/// Adds an instance that is spelled as by `format!`, and gives its name.
macro_rules! add {
    ($records:expr, $($spelling:tt)*) => { $records.add(format_args!($($spelling)*)) };
}
pub(super) use add;

pub struct Records<'a> {
    out: &'a mut dyn Write,
    text: String,
    count: u64,
}

impl<'a> Records<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, text: String::new(), count: 0 }
    }

    /// Adds a statement that is no instance.
    pub fn statement(&mut self, spelling: impl Display) {
        // Writing to a string cannot fail.
        _ = write!(self.text, "{spelling}");
        self.text.push_str(";\n");
    }

    pub fn add(&mut self, spelling: fmt::Arguments) -> Ref {
        self.count += 1;
        self.text.extend(["#", itoa::Buffer::new().format(self.count), "="]);
        _ = self.text.write_fmt(spelling);
        self.text.push_str(";\n");
        Ref(self.count)
    }

    /// Hands over the text if there is enough of it.
    pub fn relieve(&mut self) -> io::Result<()> {
        if self.text.len() < BYTES_AT_ONCE { Ok(()) } else { self.flush() }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }
}

impl Display for Ref {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('#')?;
        f.write_str(itoa::Buffer::new().format(self.0))
    }
}

impl Display for Real {
    /// The shortest digits that read back equal. A real always has a point, and its `E` is a capital.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut buffer = ryu::Buffer::new();
        let digits = buffer.format(self.0 + 0.0);
        match digits.split_once('e') {
            Some((mantissa, exponent)) if mantissa.contains('.') => write!(f, "{mantissa}E{exponent}"),
            Some((mantissa, exponent)) => write!(f, "{mantissa}.E{exponent}"),
            None => f.write_str(digits),
        }
    }
}

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('\'')?;
        for character in self.0.chars() {
            match character {
                '\'' | '\\' => write!(f, "{character}{character}")?,
                ' '..='~' => f.write_char(character)?,
                '\0'..='\u{ffff}' => write!(f, "\\X2\\{:04X}\\X0\\", u32::from(character))?,
                _ => write!(f, "\\X4\\{:08X}\\X0\\", u32::from(character))?,
            }
        }
        f.write_char('\'')
    }
}

impl Display for Logical {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0 { ".T." } else { ".F." })
    }
}

impl<T: Display> Display for List<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('(')?;
        for (n, member) in self.0.iter().enumerate() {
            if n > 0 {
                f.write_str(if n.is_multiple_of(MEMBERS_IN_A_LINE) { ",\n" } else { "," })?;
            }
            member.fmt(f)?;
        }
        f.write_char(')')
    }
}
