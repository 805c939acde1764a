//! From a sensor's stored levels to linear ones (DNG 1.4, chapter 5).

use crate::container::ByteOrder;
use crate::decode::colour::Row;
use crate::decode::layout::{Layout, Number};
use crate::decode::samples;
use crate::decode::sensor::demosaic::Point;
use std::ops::Range;

const LINEARIZATION: u16 = 0xC618;
const BLACK_REPEAT: u16 = 0xC619;
const BLACK_LEVEL: u16 = 0xC61A;
const WHITE_LEVEL: u16 = 0xC61D;
const LINEAR_OPCODES: u16 = 0xC741;

/// The linear level of white. That of black is zero.
pub(super) const FULL: f32 = 65_535.0;
/// The longest side of a pattern of black levels.
const MOST_CELLS: usize = 8;

const MAP_POLYNOMIAL: usize = 8;
const MOST_OPCODES: usize = 64;
const MOST_DEGREE: usize = 8;
/// An opcode's id, version, flags, and the length of its parameters.
const OPCODE_HEADER_BYTES: usize = 16;

/// A table for each sample of each cell of the pattern of black levels.
pub(super) struct Curves {
    tables: Vec<Vec<u16>>,
    /// Samples in one row of the pattern.
    row_len: usize,
    rows: usize,
    /// Where in the pattern the picture's first sample falls.
    phase: Point,
}

impl Curves {
    /// `origin` is where in the picture the pattern starts.
    pub(super) fn new(layout: &Layout, origin: Point) -> Self {
        let rows_then_columns = layout.tiff.reals(layout.ifd, BLACK_REPEAT);
        let side = |index: usize| rows_then_columns.get(index).map_or(1, |&side| (side as usize).clamp(1, MOST_CELLS));
        let rows = side(0);
        let columns = side(1);
        let samples = layout.bits.len();

        let tags = LevelTags::of(layout);
        Self {
            tables: (0..columns * rows * samples).map(|index| tags.table(index, index % samples)).collect(),
            row_len: columns * samples,
            rows,
            phase: Point { x: (columns - origin.x % columns) * samples, y: rows - origin.y % rows },
        }
    }

    pub(super) fn linear_row(&self, y: usize, row: Row) -> Vec<u16> {
        match row {
            Row::Bytes(levels) => self.look_up(y, levels),
            Row::Words(levels) => self.look_up(y, levels),
        }
    }

    fn look_up<T: Copy + Into<usize>>(&self, y: usize, levels: &[T]) -> Vec<u16> {
        let row = (y + self.phase.y) % self.rows;
        let of_row = &self.tables[row * self.row_len..][..self.row_len];
        let tables = of_row.iter().cycle().skip(self.phase.x);
        levels.iter().zip(tables).map(|(&level, table)| table[usize::min(level.into(), table.len() - 1)]).collect()
    }
}

/// What the tags say of levels. Any of the lists may be empty.
struct LevelTags {
    /// How many a sample can have.
    count: usize,
    linearization: Vec<f64>,
    /// For each sample of each cell.
    blacks: Vec<f64>,
    /// For each plane.
    whites: Vec<f64>,
    polynomials: Vec<Polynomial>,
}

impl LevelTags {
    fn of(layout: &Layout) -> Self {
        let reals = |tag: u16| layout.tiff.reals(layout.ifd, tag);
        // Such samples have been brought to sixteen bits, where the stated white no longer holds.
        let is_scaled = layout.bits[0] > 16 || layout.number != Number::Unsigned;
        let opcodes = layout.tiff.get(layout.ifd, LINEAR_OPCODES);
        Self {
            count: 1 << samples::depth(layout),
            linearization: reals(LINEARIZATION),
            blacks: reals(BLACK_LEVEL),
            whites: if is_scaled { Vec::new() } else { reals(WHITE_LEVEL) },
            polynomials: opcodes.map(|list| polynomials(&list.bytes)).unwrap_or_default(),
        }
    }

    /// `index` counts the samples of the whole pattern.
    fn table(&self, index: usize, plane: usize) -> Vec<u16> {
        let highest = self.linearization.last().copied();
        let white = own_or_first(&self.whites, plane).or(highest).unwrap_or((self.count - 1) as f64);
        let black = own_or_first(&self.blacks, index).unwrap_or(0.0);
        let polynomial = self.polynomials.iter().find(|polynomial| polynomial.planes.contains(&plane));

        let mut table = Vec::with_capacity(self.count);
        for level in 0..self.count {
            let linear = self.linearization.get(level).copied().or(highest).unwrap_or(level as f64);
            let mut share = (linear - black) / (white - black);
            if let Some(polynomial) = polynomial {
                share = polynomial.at(share);
            }
            table.push((share * f64::from(FULL)) as u16);
        }
        table
    }
}

fn own_or_first(levels: &[f64], index: usize) -> Option<f64> {
    levels.get(index).or(levels.first()).copied()
}

/// A MapPolynomial opcode. Lossy DNG keeps its tone curve there.
struct Polynomial {
    planes: Range<usize>,
    /// From the constant up.
    terms: Vec<f64>,
}

impl Polynomial {
    /// The parameters are a rectangle, the planes, two pitches, the degree and the terms.
    fn parse(list: &[u8], parameters_at: usize) -> Option<Self> {
        let first_plane = long_at(list, parameters_at + 16)?;
        let plane_count = long_at(list, parameters_at + 20)?;
        let degree = long_at(list, parameters_at + 32)?.min(MOST_DEGREE);

        let mut terms = Vec::new();
        for power in 0..=degree {
            terms.push(f64::from_bits(ByteOrder::Big.uint_at(list, parameters_at + 36 + 8 * power, 8)?));
        }
        Some(Self { planes: first_plane..first_plane + plane_count, terms })
    }

    fn at(&self, x: f64) -> f64 {
        self.terms.iter().rev().fold(0.0, |sum, term| sum * x + term)
    }
}

fn polynomials(list: &[u8]) -> Vec<Polynomial> {
    let mut found = Vec::new();
    // The list starts with its count.
    let mut at = 4;
    for _ in 0..MOST_OPCODES {
        let parameters_at = at + OPCODE_HEADER_BYTES;
        let Some(len) = long_at(list, parameters_at - 4) else { break };
        if long_at(list, at) == Some(MAP_POLYNOMIAL) {
            found.extend(Polynomial::parse(list, parameters_at));
        }
        at = parameters_at + len;
    }
    found
}

fn long_at(list: &[u8], at: usize) -> Option<usize> {
    ByteOrder::Big.uint_at(list, at, 4).map(|number| number as usize)
}
