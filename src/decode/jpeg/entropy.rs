//! Reads the blocks of a sequential scan from its Huffman codes (T.81, F.2.2).

use crate::decode::jpeg::bits::BitReader;
use crate::decode::jpeg::huffman::Huffman;
use crate::decode::jpeg::scan::{COEFFICIENTS, MOST_COMPONENTS, Scan};

/// The run of the one code without a value that does not end its block.
const LONGEST_RUN: usize = 15;

/// Each component's last DC value. The next is coded as a difference from it.
pub(super) type Predictions = [i32; MOST_COMPONENTS];

/// How one component's blocks are coded.
pub(super) struct Coding {
    pub dc: Huffman,
    ac: Huffman,
    pub blocks_in_unit: usize,
}

impl Coding {
    /// One for each component. None if a table is missing.
    pub(super) fn all_of(scan: &Scan) -> Option<Vec<Self>> {
        let mut codings = Vec::new();
        for component in &scan.components {
            codings.push(Self {
                dc: scan.huffman_table(component.dc_table)?,
                ac: scan.huffman_table(component.ac_table)?,
                blocks_in_unit: component.across * component.down,
            });
        }
        Some(codings)
    }

    /// Reads the first coefficient of a block, which becomes the `prediction`.
    #[inline(always)]
    pub(super) fn read_dc(&self, reader: &mut BitReader, prediction: &mut i32) -> Option<()> {
        let run = self.dc.read(reader)?;
        if run.zeros != 0 {
            return None;
        }
        *prediction = prediction.wrapping_add(run.value);
        Some(())
    }

    /// Reads the rest of a block. `take` gets each coded coefficient's place in zigzag order, and its value.
    #[inline(always)]
    pub(super) fn read_ac(&self, reader: &mut BitReader, mut take: impl FnMut(usize, i32)) -> Option<()> {
        let mut place = 1;
        while place < COEFFICIENTS {
            let run = self.ac.read(reader)?;
            if run.size == 0 && run.zeros != LONGEST_RUN {
                break;
            }
            place += run.zeros;
            if place >= COEFFICIENTS {
                return None;
            }
            take(place, run.value);
            place += 1;
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn skip_ac(&self, reader: &mut BitReader) -> Option<()> {
        self.read_ac(reader, |_, _| {})
    }
}

/// None if the data is damaged, or ends too soon.
pub(super) fn skip_units(
    codings: &[Coding],
    count: usize,
    reader: &mut BitReader,
    predictions: &mut Predictions,
) -> Option<()> {
    // A copy can live in registers.
    let mut local_reader = *reader;
    for _ in 0..count {
        for (coding, prediction) in codings.iter().zip(&mut *predictions) {
            for _ in 0..coding.blocks_in_unit {
                coding.read_dc(&mut local_reader, prediction)?;
                coding.skip_ac(&mut local_reader)?;
            }
        }
    }
    *reader = local_reader;
    if reader.is_past_the_end() { None } else { Some(()) }
}
