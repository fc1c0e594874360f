//! Numbers as text (IGES 2.2.2).

/// The spelling of one number and its delimiter, built from the right.
pub struct Digits {
    bytes: [u8; Self::ROOM],
    start: usize,
}

/// Nearly every length on a board is a whole number of these steps.
const STEPS: f64 = 1e9;
const STEP_DIGITS: u32 = 9;
/// Up to fifteen digits, distinct decimals are distinct `f64`s, so no shorter one reads back equal.
const MOST_STEPS: f64 = 1e15;

impl Digits {
    const ROOM: usize = 32;

    fn delimiter() -> Self {
        Self { bytes: [b','; Self::ROOM], start: Self::ROOM - 1 }
    }

    #[inline]
    pub fn integer(value: i64) -> Self {
        let mut digits = Self::delimiter();
        digits.prepend_whole(value.unsigned_abs(), value < 0);
        digits
    }

    /// The shortest digits that read back equal, always with a point. The value must be finite.
    #[inline]
    pub fn real(value: f64) -> Self {
        let steps = (value.abs() * STEPS + 0.5).min(MOST_STEPS) as u64;
        if steps as f64 / STEPS != value.abs() {
            return Self::long_real(value);
        }
        let mut digits = Self::delimiter();
        let mut fraction = (steps % STEPS as u64) as u32;
        if fraction != 0 {
            let mut places = STEP_DIGITS;
            for (power, zeros) in [(10_000, 4), (10_000, 4), (100, 2), (10, 1)] {
                if fraction.is_multiple_of(power) {
                    (fraction, places) = (fraction / power, places - zeros);
                }
            }
            for _ in 0..places {
                digits.prepend(b'0' + (fraction % 10) as u8);
                fraction /= 10;
            }
        }
        digits.prepend(b'.');
        digits.prepend_whole(steps / STEPS as u64, value.is_sign_negative());
        digits
    }

    fn long_real(value: f64) -> Self {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format_finite(value);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, ""));
        let point = if mantissa.contains('.') { "" } else { "." };
        let mut digits = Self::delimiter();
        for part in [exponent, if exponent.is_empty() { "" } else { "D" }, point, mantissa] {
            digits.start -= part.len();
            digits.bytes[digits.start..][..part.len()].copy_from_slice(part.as_bytes());
        }
        digits
    }

    #[inline]
    fn prepend(&mut self, byte: u8) {
        self.start -= 1;
        self.bytes[self.start % Self::ROOM] = byte;
    }

    #[inline]
    fn prepend_whole(&mut self, mut value: u64, negative: bool) {
        loop {
            self.prepend(b'0' + (value % 10) as u8);
            value /= 10;
            if value == 0 {
                break;
            }
        }
        if negative {
            self.prepend(b'-');
        }
    }

    #[inline]
    pub fn with_delimiter(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    pub fn bare(&self) -> &[u8] {
        &self.bytes[self.start..Self::ROOM - 1]
    }
}

/// A directory field: the number, right-justified in eight columns. It must fit.
#[inline]
pub fn field(value: i32) -> [u8; 8] {
    const BLANKS: u64 = u64::from_le_bytes([b' '; 8]);
    if value < 0 {
        let mut field = field(value.saturating_neg());
        field[field.iter().rposition(|&byte| byte == b' ').unwrap_or(0)] = b'-';
        return field;
    }
    // Splits all eight digits at once: into two halves, four pairs, then eight bytes.
    let value = value as u64 % 100_000_000;
    let halves = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | ((halves - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | ((pairs - tens * 10) << 8);
    let significant = u64::MAX << ((digits | 1 << 56).trailing_zeros() & !7);
    (digits | BLANKS | (significant & u64::from_le_bytes([b'0'; 8]))).to_le_bytes()
}

/// The integer in a directory field, wherever it stands; a blank field is 0.
#[inline]
pub fn field_value(field: [u8; 8]) -> Option<i32> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let bytes = u64::from_le_bytes(field);
    // Blanks and digits differ in one bit of the upper half, and a blank's lower half is zero.
    let (digits, is_digit) = (bytes & (EACH * 0x0f), (bytes >> 4) & EACH);
    let plain = bytes & (EACH * 0xe0) == EACH * 0x20
        && digits & !(is_digit * 0x0f) == 0
        && (digits + EACH * 6) & (EACH * 0x10) == 0
        && (field[7] != b' ' || is_digit == 0);
    if !plain {
        return integer(&field);
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let halves = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((halves & 0xffff) * 10_000 + (halves >> 32)) as i32)
}

/// An integer between blanks; blanks alone are 0.
pub fn integer(text: &[u8]) -> Option<i32> {
    match text.trim_ascii() {
        [] => Some(0),
        digits => str::from_utf8(digits).ok()?.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(value: f64) -> String {
        String::from_utf8(Digits::real(value).bare().to_vec()).unwrap()
    }

    #[test]
    fn reals_are_short_and_have_a_point() {
        let values = [0.0, -2.0, 0.1, 1234.0625, 0.000_000_001, 0.1 + 0.2, 1e-12, -1.5e300];
        let expected = ["0.", "-2.", "0.1", "1234.0625", "0.000000001", "0.30000000000000004", "1.D-12", "-1.5D300"];
        assert_eq!(values.map(spelled), expected);
    }

    #[test]
    fn fields_are_right_justified() {
        for value in (0..30_000).chain([99_999, 1_000_000, 9_999_999, 99_999_999, -1, -9_999_999]) {
            assert_eq!(field(value), format!("{value:>8}").as_bytes());
            assert_eq!(field_value(field(value)), Some(value));
        }
    }

    #[test]
    fn a_field_may_be_blank_or_misplaced_but_not_garbled() {
        let fields = [b"        ", b"12      ", b" 1 2 0 1", b"      1x", b"       :", b"      !1"];
        assert_eq!(fields.map(|field| field_value(*field)), [Some(0), Some(12), Some(1_020_001), None, None, None]);
    }
}
