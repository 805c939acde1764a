//! A Huffman table (T.81, annex C). Each code stands for a run of zeros and a size, and is followed by a value of that
//! many bits (F.1.2).

use crate::decode::jpeg::bits::{BitReader, BitWriter};

const LONGEST_CODE: u32 = 16;
/// Codes up to this long, which are nearly all that occur, are found in a table that is small enough to stay cached.
const SHORT_CODE: u32 = 11;

/// What a code stands for. The default is for bits that begin no code of this table's part.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Meaning {
    /// Of the code and its value together.
    total_len: u8,
    code_len: u8,
    zeros: u8,
    size: u8,
}

struct Code {
    symbol: u8,
    bits: u32,
    len: u32,
}

/// A coefficient, and how many zeros come before it.
pub(super) struct Run {
    pub zeros: usize,
    /// 0 only in the codes for the end of a block and for sixteen zeros, and for an unchanged DC value.
    pub size: u8,
    pub value: i32,
}

pub(super) struct Huffman {
    /// By the next `SHORT_CODE` bits.
    short: Box<[Meaning; 1 << SHORT_CODE]>,
    /// By the next `LONGEST_CODE` bits, counted from `first_long`: longer codes are also the higher numbers.
    long: Vec<Meaning>,
    first_long: usize,
    codes: Vec<Code>,
}

impl Huffman {
    /// `counts` has the number of codes of each length. None if there cannot be so many.
    pub(super) fn new(counts: &[u8], symbols: &[u8]) -> Option<Self> {
        let short = Box::new([Meaning::default(); 1 << SHORT_CODE]);
        let mut table = Self { short, long: Vec::new(), first_long: 0, codes: Vec::new() };
        let mut symbols = symbols.iter();
        let mut bits = 0;
        for (len, &count) in (1..=LONGEST_CODE).zip(counts) {
            for &symbol in symbols.by_ref().take(count.into()) {
                if bits >= 1 << len {
                    return None;
                }
                table.add(Code { symbol, bits, len });
                bits += 1;
            }
            bits <<= 1;
        }
        Some(table)
    }

    fn add(&mut self, code: Code) {
        let size = code.symbol & 0x0F;
        let code_len = code.len as u8;
        let meaning = Meaning { total_len: code_len + size, code_len, zeros: code.symbol >> 4, size };

        if code.len <= SHORT_CODE {
            let spare = SHORT_CODE - code.len;
            let first = (code.bits as usize) << spare;
            self.short[first..first + (1 << spare)].fill(meaning);
        } else {
            let spare = LONGEST_CODE - code.len;
            if self.long.is_empty() {
                self.first_long = (code.bits as usize) << spare;
            }
            self.long.resize(self.long.len() + (1 << spare), meaning);
        }
        self.codes.push(code);
    }

    /// None if the next bits are no code.
    #[inline(always)]
    pub(super) fn read(&self, reader: &mut BitReader) -> Option<Run> {
        let bits = reader.peek();
        let mut meaning = self.short[(bits >> (64 - SHORT_CODE)) as usize];
        if meaning.total_len == 0 {
            let index = ((bits >> (64 - LONGEST_CODE)) as usize).checked_sub(self.first_long)?;
            meaning = *self.long.get(index)?;
        }
        reader.skip(meaning.total_len.into());

        let value = signed_value(bits << meaning.code_len, meaning.size);
        Some(Run { zeros: meaning.zeros.into(), size: meaning.size, value })
    }

    /// None if the table has no code for a value of this size.
    pub(super) fn write_dc(&self, value: i32, writer: &mut BitWriter) -> Option<()> {
        let size = u32::BITS - value.unsigned_abs().leading_zeros();
        if size > 0x0F {
            return None;
        }
        let code = self.codes.iter().find(|code| u32::from(code.symbol) == size)?;
        let bits = if value < 0 { value + (1 << size) - 1 } else { value };
        writer.put(code.bits, code.len);
        writer.put(bits as u32, size);
        Some(())
    }
}

/// The value in the top `size` bits. One that starts with a zero is negative, and stored inverted (F.2.2.1).
#[inline(always)]
fn signed_value(bits: u64, size: u8) -> i32 {
    // All ones for a negative value, so that no branch depends on the sign, which is as good as random.
    let sign = (!bits as i64 >> 63) as u64;
    let magnitude = ((bits ^ sign) >> 32 << size >> 32) as i32;
    (magnitude ^ sign as i32) - sign as i32
}
