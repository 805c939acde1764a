//! The picture's size and the meaning of its colours: Z39.87 clause 7.

use crate::archive::mix::Item;
use crate::archive::mix::node::{Node, base64, group, leaf, maybe, nothing, rational, rationals};
use crate::archive::mix::picture::{PictureFacts, RGB, YCBCR};
use crate::container::{Value, id};
use crate::decode::icc;
use crate::tags::display;

/// The default of TIFF 6.0 (section 21) and of Exif, and JFIF's only choice.
const BT_601_SHARES: [(u32, u32); 3] = [(299, 1000), (587, 1000), (114, 1000)];
/// The default YCbCrPositioning, and JFIF's only one.
const CENTRED: i64 = 1;
const EXIF_SRGB: i64 = 1;
const JPEG_2000: i64 = 34712;
/// Z39.87, 7.1.3.2.1: for such a profile, the name is enough.
const WELL_KNOWN_PROFILES: [&str; 6] = ["sRGB", "Adobe RGB", "Display P3", "ProPhoto", "eciRGB", "Apple RGB"];
const LARGEST_EMBEDDED_PROFILE: usize = 64 * 1024;

pub(super) fn image_information(item: &Item) -> Node {
    let picture = &item.picture;
    let interpretation = [
        maybe("colorSpace", picture.colour_space).mandatory(),
        colour_profile(item),
        ycbcr(item),
        reference_levels(item).mandatory_if(picture.is(YCBCR)),
    ];
    let characteristics = [
        side("imageWidth", picture.width),
        side("imageHeight", picture.height),
        group("PhotometricInterpretation", interpretation),
    ];
    group("BasicImageInformation", [group("BasicImageCharacteristics", characteristics), jpeg_2000(item)])
}

fn side(name: &'static str, pixels: u64) -> Node {
    if pixels > 0 { leaf(name, pixels) } else { leaf(name, "").mandatory() }
}

/// Z39.87, 7.2.1.2 wants these of JPEG 2000 data, which Cutline does not read.
fn jpeg_2000(item: &Item) -> Node {
    let applies = item.picture_tag(id::COMPRESSION).and_then(|codec| codec.int(0)) == Some(JPEG_2000);
    let options = ["qualityLayers", "resolutionLevels"].map(|name| leaf(name, "").mandatory_if(applies));
    group("SpecialFormatCharacteristics", options)
}

fn colour_profile(item: &Item) -> Node {
    if item.picture.is_raw {
        return nothing();
    }
    let own = item.picture.profile.clone().or_else(|| Some(item.picture_tag(id::ICC_PROFILE)?.bytes));
    if let Some(profile) = own.or_else(|| item.photo.icc_profile(item.frame)) {
        return embedded_profile(&profile);
    }

    let (name, version) = if icc::is_adobe_rgb(item.photo, item.frame) {
        ("Adobe RGB (1998)", "1998")
    } else if item.code(id::COLOR_SPACE) == Some(EXIF_SRGB) {
        ("sRGB", "IEC 61966-2.1")
    } else {
        return nothing();
    };
    group("ColorProfile", [group("IccProfile", [leaf("iccProfileName", name), leaf("iccProfileVersion", version)])])
}

/// A profile that is not well known goes into the record, in place of its address (Z39.87, 7.1.3.2.3).
fn embedded_profile(profile: &[u8]) -> Node {
    let name = display::profile_name(profile).unwrap_or_default();
    let version = match profile.get(8..10) {
        Some([major, minor]) => format!("{major}.{}", minor >> 4),
        _ => String::new(),
    };
    let is_well_known = WELL_KNOWN_PROFILES.iter().any(|known| name.starts_with(known));
    let is_copied = !is_well_known && profile.len() <= LARGEST_EMBEDDED_PROFILE;

    let description = [
        leaf("iccProfileName", name).mandatory(),
        leaf("iccProfileVersion", version).mandatory(),
        leaf("iccProfileURI", "").mandatory_if(!is_well_known && !is_copied),
    ];
    let copy = if is_copied { leaf("embeddedProfile", base64(profile)) } else { nothing() };
    group("ColorProfile", [group("IccProfile", description), copy])
}

fn ycbcr(item: &Item) -> Node {
    if !item.picture.is(YCBCR) {
        return nothing();
    }
    let subsampling = item.picture.subsampling;
    let factors = [
        factor("yCbCrSubsampleHoriz", subsampling.map(|factors| factors.across)),
        factor("yCbCrSubsampleVert", subsampling.map(|factors| factors.down)),
    ];
    let positioning = match item.picture_tag(id::YCBCR_POSITIONING) {
        Some(value) => value.int(0).filter(|code| (1..=2).contains(code)),
        None if item.picture.is_coded_otherwise => None,
        None => Some(CENTRED),
    };
    let shares = item.picture_tag(id::YCBCR_COEFFICIENTS).or_else(|| untagged_shares(&item.picture));
    let shares = shares.filter(|shares| are_numbers(shares, 3));

    let parts = [
        group("YCbCrSubSampling", factors),
        maybe("yCbCrPositioning", positioning).mandatory(),
        rationals("YCbCrCoefficients", &["lumaRed", "lumaGreen", "lumaBlue"], shares).mandatory(),
    ];
    group("YCbCr", parts)
}

/// By the matrix codes of ITU-T H.273, where the picture has one.
fn untagged_shares(picture: &PictureFacts) -> Option<Value> {
    let shares = match picture.nclx.map(|nclx| nclx.matrix) {
        Some(1) => [(2126, 10_000), (7152, 10_000), (722, 10_000)],
        Some(5 | 6) => BT_601_SHARES,
        Some(9) => [(2627, 10_000), (6780, 10_000), (593, 10_000)],
        _ if picture.is_coded_otherwise => return None,
        _ => BT_601_SHARES,
    };
    Some(Value::rationals(&shares))
}

fn factor(name: &'static str, factor: Option<u64>) -> Node {
    maybe(name, factor.filter(|factor| [1, 2, 4].contains(factor))).mandatory()
}

/// Whether the value starts with `count` ratios, none of them over zero.
fn are_numbers(value: &Value, count: usize) -> bool {
    (0..count).all(|index| value.ratio(index).is_some_and(|(_, below)| below != 0))
}

fn reference_levels(item: &Item) -> Node {
    const NAME: &str = "ReferenceBlackWhite";

    let picture = &item.picture;
    let tagged = item.picture_tag(id::REFERENCE_BLACK_WHITE).filter(|levels| are_numbers(levels, 6));
    let (components, levels) = if picture.is(YCBCR) {
        (["Y", "Cb", "Cr"], tagged.or_else(|| untagged_levels(picture)))
    } else if picture.is(RGB) {
        (["R", "G", "B"], tagged)
    } else {
        return nothing();
    };
    let Some(levels) = levels else { return leaf(NAME, "") };

    let mut parts = Vec::new();
    for (index, component) in components.into_iter().enumerate() {
        let footroom = rational("footroom", levels.ratio(2 * index));
        let headroom = rational("headroom", levels.ratio(2 * index + 1));
        parts.push(group("Component", [leaf("componentPhotometricInterpretation", component), footroom, headroom]));
    }
    group(NAME, parts)
}

/// JPEG uses every code, with chroma's zero in the middle, and `nclx` says whether its picture does. Other YCbCr data
/// has no default (TIFF 6.0, section 21).
fn untagged_levels(picture: &PictureFacts) -> Option<Value> {
    let bits = *picture.bits.first().filter(|bits| (2..=16).contains(*bits))?;
    let is_full_range = if picture.is_jpeg_coded { true } else { picture.nclx?.is_full_range };
    let levels = if is_full_range {
        let white = (1 << bits) - 1;
        let middle = 1 << (bits - 1);
        [0, white, middle, white, middle, white]
    } else {
        [16, 235, 128, 240, 128, 240].map(|level: u32| level << bits >> 8)
    };
    Some(Value::rationals(&levels.map(|level| (level, 1))))
}
