//! A report as rows of cells, which `csv` and `xlsx` write.

pub trait Sheet {
    const COLUMNS: &[&str];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>>;
}

#[derive(Clone, Debug, Default)]
pub enum Cell {
    #[default]
    Empty,
    Text(String),
    Number(f64),
}

impl Cell {
    pub fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    pub fn number(number: impl Into<f64>) -> Self {
        Self::Number(number.into())
    }

    pub fn optional(number: Option<impl Into<f64>>) -> Self {
        number.map(Self::number).unwrap_or_default()
    }

    pub fn flag(truth: bool) -> Self {
        Self::text(if truth { "yes" } else { "no" })
    }
}
