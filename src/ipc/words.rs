//! What a word means when it is not spelled as the standard spells it.

/// Words of the standard, and other ways of saying them. A row applies only to an attribute that has its word, and
/// only after that attribute's own words, so `SOLID` is a line's property and a fill's `FILL`. Letter case, spaces,
/// hyphens and underscores need no rows.
const OTHER_SPELLINGS: &[(&str, &[&str])] = &[
    ("MILLIMETER", &["MM", "MILLIMETERS", "MILLIMETRE", "MILLIMETRES"]),
    ("MM", &["MILLIMETER", "MILLIMETERS", "MILLIMETRE", "MILLIMETRES"]),
    ("INCH", &["IN", "INCHES"]),
    ("MICRON", &["UM", "\u{b5}M", "\u{3bc}M", "MICRONS", "MICROMETER", "MICROMETERS", "MICROMETRE", "MICROMETRES"]),
    ("MILS", &["MIL", "THOU"]),
    ("OHMS", &["OHM"]),
    ("PERCENT", &["%"]),
    ("DEGREES", &["DEG", "DEGREE"]),
    ("CELCIUS", &["CELSIUS"]),
    ("FARANHEIT", &["FAHRENHEIT"]),
    ("POSITIVE", &["POS"]),
    ("NEGATIVE", &["NEG"]),
    ("BOTTOM", &["BOT", "BTM"]),
    ("PLATED", &["PTH"]),
    ("NONPLATED", &["UNPLATED", "NOTPLATED", "NPTH"]),
    ("SMT", &["SMD", "SURFACEMOUNT"]),
    ("THMT", &["THT", "THROUGHHOLE", "THRUHOLE"]),
    ("SURFACE", &["SMD", "SMT"]),
    ("THRU", &["THROUGH", "THROUGHHOLE", "THRUHOLE"]),
    ("ROUND", &["ROUNDED", "CIRCLE", "CIRCULAR"]),
    ("CIRCLE", &["ROUND", "CIRCULAR"]),
    ("FILL", &["FILLED", "SOLID"]),
    ("HATCH", &["HATCHED"]),
    ("DASHED", &["DASH"]),
    ("DOTTED", &["DOT"]),
    ("CENTER", &["CENTRE"]),
    ("GRAY", &["GREY"]),
    ("CONDUCTOR", &["COPPER"]),
    // Ansys calls its copper layers so.
    ("MIXED", &["MIXEDMATERIAL"]),
    ("DIELPREG", &["PREPREG"]),
    ("SOLDERMASK", &["SOLDERRESIST"]),
];

/// The place among an attribute's `words` of the one that `spelled` stands for.
pub fn meant(spelled: &str, words: &[&str]) -> Option<usize> {
    let spelled = spelled.trim_ascii();
    let place = |word: &str| words.iter().position(|known| known.eq_ignore_ascii_case(word));
    let is_spelling = |word: &&str| letters(word).eq(letters(spelled));
    place(spelled).or_else(|| words.iter().position(is_spelling)).or_else(|| {
        OTHER_SPELLINGS.iter().filter(|(_, others)| others.iter().any(is_spelling)).find_map(|(word, _)| place(word))
    })
}

fn letters(word: &str) -> impl Iterator<Item = u8> {
    word.bytes().filter(|byte| !b" -_".contains(byte)).map(|byte| byte.to_ascii_uppercase())
}

/// A yes or no in words that XML Schema lacks.
pub fn informal_flag(spelled: &str) -> Option<bool> {
    let is_among = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(spelled.trim_ascii()));
    if is_among(["yes", "y", "t", "on", "1.0"]) {
        Some(true)
    } else {
        is_among(["no", "n", "f", "off", "0.0"]).then_some(false)
    }
}
