//! The number and depth of a picture's samples must suit its colour model, its compression and its curves.

use crate::archive::check::Profile;
use crate::archive::check::notes::Notes;
use crate::archive::check::picture::{Picture, compression, name, photometric};
use crate::container::id;
use crate::tags::rules::alternatives;

const FLOATING_POINT: u64 = 3;

pub(super) fn check(picture: &Picture, notes: &mut Notes) {
    // The other standards list their kinds of picture themselves.
    if notes.profile == Profile::Tiff {
        check_colour_samples(picture, notes);
    }
    if picture.bits.contains(&0) {
        return notes.error(
            picture.at(id::BITS_PER_SAMPLE),
            notes.clause("5.2.20", "TIFF 6.0, 8"),
            "A sample has no bits.",
        );
    }
    check_depth(picture, notes);
    check_curves(picture, notes);
    check_sample_format(picture, notes);
}

/// How many samples make a colour, apart from extra ones, and the clause that says so.
fn colour_samples(picture: &Picture) -> Option<(Vec<u64>, &'static str)> {
    const NOT_CMYK: u64 = 2;

    Some(match picture.photometric? {
        photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO | photometric::MASK => (vec![1], "8"),
        photometric::PALETTE => (vec![1], "5"),
        photometric::RGB => (vec![3], "6"),
        photometric::SEPARATED if picture.number(id::INK_SET) == Some(NOT_CMYK) => {
            (vec![picture.number(id::NUMBER_OF_INKS)?], "16")
        }
        photometric::SEPARATED => (vec![4], "16"),
        photometric::YCBCR => (vec![3], "21"),
        photometric::CIE_LAB => (vec![1, 3], "23"),
        _ => return None,
    })
}

fn check_colour_samples(picture: &Picture, notes: &mut Notes) {
    let Some((allowed, clause)) = colour_samples(picture) else { return };
    let extra = picture.count(id::EXTRA_SAMPLES).unwrap_or(0);
    if picture.samples.checked_sub(extra).is_some_and(|colours| allowed.contains(&colours)) {
        return;
    }
    let extras = if extra == 0 { "there is no ExtraSamples".into() } else { format!("ExtraSamples adds {extra}") };
    let message = format!(
        "SamplesPerPixel is {}, but the colour model takes {} and {extras}.",
        picture.samples,
        alternatives(allowed)
    );
    notes.error(picture.at(id::SAMPLES_PER_PIXEL), clause, message);
}

fn check_depth(picture: &Picture, notes: &mut Notes) {
    let spot = picture.at(id::BITS_PER_SAMPLE);
    if picture.samples == 1 && picture.depth(0) == 1 {
        return;
    }
    let fax = "Fax compression is only for one sample of one bit.";
    match picture.compression {
        compression::HUFFMAN => notes.error(spot, "TIFF 6.0, 10", fax),
        compression::GROUP_3 | compression::GROUP_4 => notes.error(spot, "TIFF 6.0, 11", fax),
        _ if picture.photometric == Some(photometric::MASK) => {
            notes.error(spot, "TIFF 6.0, 8", "A transparency mask has one sample of one bit.");
        }
        _ => {}
    }
}

/// A curve or a map has a value for each level of a sample.
fn check_curves(picture: &Picture, notes: &mut Notes) {
    let depth = picture.depth(0);
    if depth > 32 {
        return;
    }
    let levels: u64 = 1 << depth;
    let mut curves = vec![(id::TRANSFER_FUNCTION, vec![levels, 3 * levels], "TIFF 6.0, 20")];
    match picture.photometric {
        Some(photometric::PALETTE) => curves.push((id::COLOR_MAP, vec![3 * levels], "TIFF 6.0, 5")),
        Some(photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO) => {
            curves.push((id::GRAY_RESPONSE_CURVE, vec![levels], "TIFF 6.0, 8"));
        }
        _ => {}
    }
    for (tag, allowed, clause) in curves {
        if let Some(count) = picture.count(tag)
            && !allowed.contains(&count)
            && !notes.has_error_at(picture.at(tag))
        {
            let message = format!("{} has {count} values, and {depth} bits need {}.", name(tag), alternatives(allowed));
            notes.error(picture.at(tag), clause, message);
        }
    }
}

fn check_sample_format(picture: &Picture, notes: &mut Notes) {
    let is_float = picture.number(id::SAMPLE_FORMAT) == Some(FLOATING_POINT);
    if is_float && ![16, 24, 32, 64].contains(&picture.depth(0)) {
        let message = format!("No floating-point number has {} bits.", picture.depth(0));
        notes.error(picture.at(id::SAMPLE_FORMAT), "TIFF 6.0, 19", message);
    }
    if !is_float && picture.number(id::PREDICTOR) == Some(FLOATING_POINT) {
        notes.error(picture.at(id::PREDICTOR), "TIFF 6.0, 14", "The floating-point predictor is used on integers.");
    }
    // Readers take one value to stand for all.
    if let Some(count) = picture.count(id::SAMPLE_FORMAT)
        && count != picture.samples
    {
        let message = format!("SampleFormat has {count} values for {} samples.", picture.samples);
        notes.warning(picture.at(id::SAMPLE_FORMAT), "TIFF 6.0, 19", message);
    }
}
