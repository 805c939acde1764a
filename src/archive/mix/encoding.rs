//! How samples encode the colours: Z39.87 clause 9.2.

use crate::archive::mix::Item;
use crate::archive::mix::node::{Node, base64, group, leaf, maybe, nothing, rationals};
use crate::archive::mix::picture::{PALETTE, PictureFacts, YCBCR};
use crate::container::{ByteOrder, id};
use crate::tags::{Choices, choice};

const FLOATING_POINT: u64 = 3;
const DEFAULT_GREY_UNIT: u64 = 2;
const EXTRA_SAMPLES: Choices = &[
    (0, "unspecified data"),
    (1, "associated alpha data (with pre-multiplied color)"),
    (2, "unassociated alpha data"),
    (3, "range or depth data"),
];
const GREY_UNITS: Choices =
    &[(1, "tenths"), (2, "hundredths"), (3, "thousandths"), (4, "ten-thousandths"), (5, "hundred-thousandths")];
#[rustfmt::skip]
const PRIMARIES: [&str; 6] = [
    "primaryChromaticitiesRedX", "primaryChromaticitiesRedY", "primaryChromaticitiesGreenX",
    "primaryChromaticitiesGreenY", "primaryChromaticitiesBlueX", "primaryChromaticitiesBlueY",
];

pub(super) fn colour_encoding(item: &Item) -> Node {
    let samples = if item.picture.samples > 0 { Some(item.picture.samples) } else { None };
    let mut parts = vec![bits_per_sample(item), maybe("samplesPerPixel", samples).mandatory()];
    parts.extend(extra_samples(item));
    parts.push(colour_map(item));
    parts.push(grey_response(item));
    parts.push(chromaticities(item, "WhitePoint", id::WHITE_POINT, &["whitePointXValue", "whitePointYValue"]));
    parts.push(chromaticities(item, "PrimaryChromaticities", id::PRIMARY_CHROMATICITIES, &PRIMARIES));
    group("ImageColorEncoding", parts)
}

fn numbers(item: &Item, tag: u16) -> Vec<u64> {
    item.picture_tag(tag).map(|value| value.uints()).unwrap_or_default()
}

fn bits_per_sample(item: &Item) -> Node {
    let depths = depths(&item.picture);
    if depths.is_empty() || depths.contains(&0) {
        return group(
            "BitsPerSample",
            ["bitsPerSampleValue", "bitsPerSampleUnit"].map(|name| leaf(name, "").mandatory()),
        );
    }
    let is_float = numbers(item, id::SAMPLE_FORMAT).first() == Some(&FLOATING_POINT);

    let mut parts: Vec<Node> = depths.iter().map(|bits| leaf("bitsPerSampleValue", bits)).collect();
    parts.push(leaf("bitsPerSampleUnit", if is_float { "floating point" } else { "integer" }));
    group("BitsPerSample", parts)
}

/// Z39.87, 9.2.1: a subsampled channel counts with its bits for each pixel, so 8-bit 4:1:1 is 8, 2, 2.
fn depths(picture: &PictureFacts) -> Vec<u64> {
    let mut depths = picture.bits.clone();
    if picture.is(YCBCR)
        && let Some(factors) = picture.subsampling
    {
        let pixels = factors.across.saturating_mul(factors.down).max(1);
        for chroma in depths.iter_mut().skip(1).take(2) {
            *chroma = chroma.div_ceil(pixels);
        }
    }
    depths
}

fn extra_samples(item: &Item) -> Vec<Node> {
    let mut kinds = numbers(item, id::EXTRA_SAMPLES);
    kinds.truncate(item.picture.bits.len());
    if kinds.is_empty() {
        let has_extra = item.picture.colour_samples().is_some_and(|needed| item.picture.samples > needed);
        return vec![leaf("extraSamples", "").mandatory_if(has_extra)];
    }
    kinds.iter().map(|&kind| maybe("extraSamples", choice(EXTRA_SAMPLES, kind as i64)).mandatory()).collect()
}

fn colour_map(item: &Item) -> Node {
    let map = item.picture_tag(id::COLOR_MAP).map(|map| base64(&map.bytes_in(ByteOrder::Big)));
    group("Colormap", [maybe("embeddedColormap", map)]).mandatory_if(item.picture.is(PALETTE))
}

fn grey_response(item: &Item) -> Node {
    let curve = numbers(item, id::GRAY_RESPONSE_CURVE);
    if curve.is_empty() {
        return nothing();
    }
    let code = numbers(item, id::GRAY_RESPONSE_UNIT).first().copied().unwrap_or(DEFAULT_GREY_UNIT);
    let unit = choice(GREY_UNITS, code as i64).map(|unit| format!("Number represents {unit} of a unit"));

    let mut parts: Vec<Node> = curve.iter().map(|level| leaf("grayResponseCurve", level)).collect();
    parts.push(maybe("grayResponseUnit", unit).mandatory());
    group("GrayResponse", parts)
}

fn chromaticities(item: &Item, name: &'static str, tag: u16, parts: &[&'static str]) -> Node {
    if item.picture.is_raw {
        return nothing();
    }
    rationals(name, parts, item.value(tag).filter(|value| value.kind.is_rational()))
}
