//! The tables inside OECF, SpatialFrequencyResponse and Noise (ISO 12234-2, 5.2.69).

use crate::container::{ByteOrder, Kind, Value};

const CELL_BYTES: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix {
    pub headings: Vec<String>,
    /// Not-a-number stands for a zero denominator.
    pub rows: Vec<Vec<f64>>,
}

impl Matrix {
    /// The block is typed UNDEFINED, so a program that changed the file's byte order will have left it in the other.
    pub(crate) fn parse(value: &Value) -> Option<Self> {
        [value.order, value.order.other()].into_iter().find_map(|order| Self::parse_in(&value.bytes, order))
    }

    fn parse_in(bytes: &[u8], order: ByteOrder) -> Option<Self> {
        let columns = order.uint_at(bytes, 0, 2)? as usize;
        let row_count = order.uint_at(bytes, 2, 2)? as usize;
        if columns == 0 {
            return None;
        }

        // A NUL ends each heading, and the cells follow the last.
        let mut parts = bytes[4..].splitn(columns + 1, |&byte| byte == 0);
        let headings = parts.by_ref().take(columns).map(|name| String::from_utf8_lossy(name).into_owned()).collect();
        let cells = parts.next()?.get(..CELL_BYTES * columns * row_count)?;

        let mut rows = Vec::new();
        for row in cells.chunks_exact(CELL_BYTES * columns) {
            // Log exposures are negative, whatever the standard says of the type.
            let row = Value { kind: Kind::SRATIONAL, order, bytes: row.to_vec() };
            rows.push((0..columns).map(|column| row.real(column).unwrap_or(f64::NAN)).collect());
        }
        Some(Self { headings, rows })
    }

    pub(crate) fn summary(&self) -> String {
        format!("{} rows of {}", self.rows.len(), self.headings.join(", "))
    }
}
