//! The Start and Global sections of a file to be written (IGES 2.2.4.2, 2.2.4.3).

use jiff::Timestamp;

use super::DATA_COLUMNS;
use super::fields::Fields;
use crate::geometry::Unit;

/// The native system that our files name.
pub const SYSTEM: &str = "lepconv";

/// What a file says of itself.
#[derive(Clone, Debug)]
pub struct Header {
    /// The Start section: a sentence for people.
    pub description: String,
    pub file_name: String,
    pub product: String,
    pub timestamp: Timestamp,
    pub unit: Unit,
    /// The smallest distance that is meant to be told apart, in `unit`.
    pub resolution: f64,
    /// No coordinate is larger than this; 0 if that is not known.
    pub extent: f64,
    /// The version flag: 11 is IGES 5.3.
    pub version: u8,
    /// The application protocol, or empty.
    pub protocol: &'static str,
}

impl Header {
    /// The header of a plain IGES 5.3 file that is named after its product.
    pub fn new(product: &str, unit: Unit, timestamp: Timestamp) -> Self {
        let product = if product.is_empty() { "unnamed" } else { product };
        Self {
            description: format!("{product}, written by lepconv"),
            file_name: format!("{product}.igs"),
            product: product.to_owned(),
            timestamp,
            unit,
            resolution: 1.0 / unit.tolerance().grid,
            extent: 0.0,
            version: 11,
            protocol: "",
        }
    }

    pub(super) fn global_section(&self) -> Fields<DATA_COLUMNS> {
        let (unit_flag, unit_name) = match self.unit {
            Unit::Inch => (1, "INCH"),
            Unit::Millimetre => (2, "MM"),
            Unit::Micron => (9, "UM"),
        };
        let date = self.timestamp.strftime("%Y%m%d.%H%M%S").to_string();
        let mut fields = Fields::default();
        for text in [",", ";", &self.product, &self.file_name, SYSTEM, env!("CARGO_PKG_VERSION")] {
            fields.string(text);
        }
        // Bits in an integer, then the range and digits of single and of double precision.
        for size in [32, 38, 6, 308, 15] {
            fields.integer(size);
        }
        fields.string(&self.product);
        fields.real(1.0);
        fields.integer(unit_flag);
        fields.string(unit_name);
        // One line weight, as thin as can be told: widths that mean something are properties.
        fields.integer(1);
        fields.real(self.resolution);
        fields.string(&date);
        fields.real(self.resolution);
        fields.real(self.extent);
        // No author and no organisation.
        fields.defaulted();
        fields.defaulted();
        fields.integer(self.version.into());
        // No drafting standard, and no date of the model's own.
        fields.integer(0);
        fields.defaulted();
        fields.string(self.protocol);
        fields.end_record();
        fields
    }
}
