//! The least HEVC encoder: one block of 32 × 32 pixels, whose samples are stored as they are (ITU-T H.265, 7.3.8.7).

use crate::format::heif::fixtures::NewItem;

pub(crate) const SIDE: u32 = 32;

#[derive(Clone, Copy)]
pub(crate) struct Pcm {
    /// 0 for grey, then 4:2:0, 4:2:2 and 4:4:4.
    pub chroma_format: u32,
    pub bits: u32,
    /// What the header claims. Only `SIDE` is true.
    pub side: u32,
    /// Chroma samples that the conformance window takes from the left and the top.
    pub margin: u32,
    pub has_wavefront: bool,
}

impl Default for Pcm {
    fn default() -> Self {
        Self { chroma_format: 3, bits: 8, side: SIDE, margin: 0, has_wavefront: false }
    }
}

impl Pcm {
    pub(crate) fn item(&self, sample: impl Fn(u32, u32) -> [u32; 3]) -> NewItem {
        self.item_of(&self.data(sample), [SIDE, SIDE])
    }

    pub(crate) fn item_of(&self, data: &[u8], size: [u32; 2]) -> NewItem {
        NewItem::picture(b"hvc1", data, size).with(b"hvcC", &self.config())
    }

    pub(crate) fn config(&self) -> Vec<u8> {
        let mut config = vec![0; 21];
        config[17] = self.bits.saturating_sub(8) as u8;
        config.extend([3, 2]);
        for (kind, body) in [(33, self.sequence()), (34, self.picture_parameters())] {
            let unit = unit(kind, &body);
            config.extend([kind, 0, 1, 0, unit.len() as u8]);
            config.extend(unit);
        }
        config
    }

    /// `sample` gives luma, Cb and Cr at a pixel.
    pub(crate) fn data(&self, sample: impl Fn(u32, u32) -> [u32; 3]) -> Vec<u8> {
        // The first slice of its picture, and intra; a wavefront adds that it has no entry points.
        let mut body = String::from(if self.has_wavefront { "1 0 1 011 1 1 10000000" } else { "1 0 1 011 1 1" });
        // The arithmetic code of an unsplit block and its `pcm_flag`.
        body += "100001101 0000000";
        let chroma_step = [[1, 1], [2, 2], [2, 1], [1, 1]][self.chroma_format as usize];
        for plane in 0..if self.chroma_format == 0 { 1 } else { 3 } {
            let [across, down] = if plane == 0 { [1, 1] } else { chroma_step };
            for y in (0..SIDE).step_by(down) {
                for x in (0..SIDE).step_by(across) {
                    body += &fixed(sample(x, y)[plane], self.bits);
                }
            }
        }
        // The arithmetic code of the slice's end.
        body += "11111110";

        let unit = unit(19, &body);
        [&(unit.len() as u32).to_be_bytes()[..], &unit].concat()
    }

    /// 7.3.2.2.
    fn sequence(&self) -> String {
        let profile = format!("{} {} {}", fixed(4, 8), "0".repeat(80), fixed(30, 8));
        let chroma = golomb(self.chroma_format) + if self.chroma_format == 3 { "0" } else { "" };
        let (side, margin, depth) = (golomb(self.side), golomb(self.margin), golomb(self.bits - 8));
        let blocks = "011 1 1 00100 1 1";
        let pcm = format!("1 {0} {0} 011 1 1", fixed(self.bits - 1, 4));
        format!(
            "0000 000 1 {profile} 1 {chroma} {side} {side} 1 {margin} 1 {margin} 1 {depth} {depth} 1 1 111 \
             {blocks} 000 {pcm} 1 00000"
        )
    }

    /// 7.3.2.3, with every other tool off.
    fn picture_parameters(&self) -> String {
        format!("1 1 0000000 1 1 1 000 1 1 00000 {} 0000 1 00", u8::from(self.has_wavefront))
    }
}

fn fixed(number: u32, len: u32) -> String {
    format!("{number:0len$b}", len = len as usize)
}

fn golomb(number: u32) -> String {
    fixed(number + 1, 2 * (number + 1).ilog2() + 1)
}

/// A NAL unit of these bits and a stop bit, with start codes escaped.
fn unit(kind: u8, bits: &str) -> Vec<u8> {
    let bits: Vec<u8> = bits.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').chain([1]).collect();
    let mut unit = vec![kind << 1, 1];
    for bits in bits.chunks(8) {
        let byte: u8 = bits.iter().enumerate().map(|(at, bit)| bit << (7 - at)).sum();
        if byte <= 3 && unit.ends_with(&[0, 0]) {
            unit.push(3);
        }
        unit.push(byte);
    }
    unit
}
