//! The tags of each maker's note. Makers publish none of this; the meanings were worked out from files.

use super::super::row::*;
use super::{Maker, canon};
use crate::container::Value;

pub(in crate::tags) const ALL: &[(Maker, &str, &[TagDef])] = &[
    (Maker::Olympus, "Olympus", OLYMPUS),
    (Maker::EarlyNikon, "Nikon E700 to E950", EARLY_NIKON),
    (Maker::Nikon, "Nikon", NIKON),
    (Maker::Casio, "Casio", CASIO),
    (Maker::Fujifilm, "Fujifilm", FUJIFILM),
    (Maker::Canon, "Canon", canon::TAGS),
    (Maker::Apple, "Apple", APPLE),
    (Maker::Panasonic, "Panasonic", PANASONIC),
];

const OFF_ON: Choices = &[(0, "Off"), (1, "On")];
const NORMAL_LOW_HIGH: Choices = &[(0, "Normal"), (1, "Low"), (2, "High")];
const NORMAL_HIGH_LOW: Choices = &[(0, "Normal"), (256, "High"), (512, "Low")];

fn olympus_mode(value: &Value) -> Option<String> {
    let mode = ["Normal", "Unknown", "Fast", "Panorama"].get(value.uint(0)? as usize)?;
    let ways = ["", ", left to right", ", right to left", ", bottom to top", ", top to bottom"];
    Some(format!("{mode}, shot {}{}", value.uint(1)?, ways.get(value.uint(2)? as usize)?))
}

fn early_nikon_focus(value: &Value) -> Option<String> {
    (value.ratio(0)? == (1, 0)).then(|| "Infinity".into())
}

fn nikon_iso(value: &Value) -> Option<String> {
    Some(format!("ISO {}", value.uint(1)?))
}

fn nikon_focus_point(value: &Value) -> Option<String> {
    ["Centre", "Top", "Bottom", "Left", "Right"].get(usize::from(*value.bytes.get(1)?)).map(|&name| name.into())
}

#[rustfmt::skip]
const OLYMPUS: &[TagDef] = &[
    tag(0x0100, "ThumbnailImage", DATA, ANY, "A small JPEG of the picture").block(),
    tag(0x0200, "SpecialMode", LONG, 3, "The shooting mode, the shot's number in it, and a panorama's direction").with(olympus_mode),
    tag(0x0201, "Quality", SHORT, 1, "The JPEG quality").of(&[(1, "SQ"), (2, "HQ"), (3, "SHQ"), (4, "Raw")]),
    tag(0x0202, "Macro", SHORT, 1, "Whether close-up mode was on").of(&[(0, "Off"), (1, "On"), (2, "Super macro")]),
    tag(0x0203, "BWMode", SHORT, 1, "Whether black and white mode was on").of(OFF_ON),
    tag(0x0204, "DigitalZoom", RATIO, 1, "Digital zoom; 0 is none").unit("×"),
    tag(0x0205, "FocalPlaneDiagonal", RATIO, 1, "The sensor's diagonal").unit("mm"),
    tag(0x0206, "LensDistortionParams", SSHORT, 6, "Numbers that describe the lens's distortion"),
    tag(0x0207, "SoftwareRelease", ASCII, ANY, "The firmware's version"),
    tag(0x0208, "PictureInfo", ASCII, ANY, "Settings as text, as cameras before Exif wrote them"),
    tag(0x0209, "CameraID", DATA, 32, "A name that the owner can set"),
    tag(0x0F00, "DataDump", VARIES, ANY, "Data that only the maker reads").block(),
    tag(0x2010, "Equipment", VARIES, ANY, "Where the body, lens and flash are described").block(),
    tag(0x2020, "CameraSettings", VARIES, ANY, "Where the settings and preview are described").block(),
];

#[rustfmt::skip]
const EARLY_NIKON: &[TagDef] = &[
    tag(0x0003, "Quality", SHORT, 1, "Size and JPEG quality").of(&[(1, "VGA basic"), (2, "VGA normal"), (3, "VGA fine"), (4, "SXGA basic"), (5, "SXGA normal"), (6, "SXGA fine")]),
    tag(0x0004, "ColorMode", SHORT, 1, "Colour or black and white").of(&[(1, "Colour"), (2, "Monochrome")]),
    tag(0x0005, "ImageAdjustment", SHORT, 1, "The change to brightness or contrast").of(&[(0, "Normal"), (1, "Brighter"), (2, "Darker"), (3, "More contrast"), (4, "Less contrast")]),
    tag(0x0006, "CCDSensitivity", SHORT, 1, "The ISO setting").of(&[(0, "ISO 80"), (2, "ISO 160"), (4, "ISO 320"), (5, "ISO 100")]),
    tag(0x0007, "WhiteBalance", SHORT, 1, "The white balance setting").of(&[(0, "Auto"), (1, "Preset"), (2, "Daylight"), (3, "Incandescent"), (4, "Fluorescent"), (5, "Cloudy"), (6, "Flash")]),
    tag(0x0008, "Focus", RATIO, 1, "The focus setting").with(early_nikon_focus),
    tag(0x000A, "DigitalZoom", RATIO, 1, "Digital zoom; 0 is none").unit("×"),
    tag(0x000B, "Converter", SHORT, 1, "Which add-on lens was fitted").of(&[(0, "None"), (1, "Fisheye")]),
];

#[rustfmt::skip]
const NIKON: &[TagDef] = &[
    tag(0x0001, "MakerNoteVersion", DATA, 4, "The version of the note").version(),
    tag(0x0002, "ISOSetting", SHORT, 2, "The ISO setting").with(nikon_iso),
    tag(0x0003, "ColorMode", ASCII, ANY, "Colour or black and white"),
    tag(0x0004, "Quality", ASCII, ANY, "The JPEG quality"),
    tag(0x0005, "WhiteBalance", ASCII, ANY, "The white balance setting"),
    tag(0x0006, "Sharpening", ASCII, ANY, "The sharpening setting"),
    tag(0x0007, "FocusMode", ASCII, ANY, "Single (AF-S), continuous (AF-C) or manual focus"),
    tag(0x0008, "FlashSetting", ASCII, ANY, "The flash's sync mode"),
    tag(0x0009, "FlashType", ASCII, ANY, "Which flash was used"),
    tag(0x000C, "WhiteBalanceLevels", RATIO, 4, "The gains of red and blue"),
    tag(0x000F, "ISOSelection", ASCII, ANY, "Whether the camera or the user chose the ISO"),
    tag(0x0010, "DataDump", DATA, ANY, "Data that only the maker reads").block(),
    tag(0x0011, "PreviewIFD", LONG, 1, "Where the preview is described"),
    tag(0x001D, "SerialNumber", ASCII, ANY, "The camera's serial number"),
    tag(0x0080, "ImageAdjustment", ASCII, ANY, "The change to brightness or contrast"),
    tag(0x0082, "Adapter", ASCII, ANY, "Which add-on lens was fitted"),
    tag(0x0084, "Lens", RATIO, 4, "The lens's focal range and widest apertures").with(fmt::lens),
    tag(0x0085, "ManualFocusDistance", RATIO, 1, "The distance set by hand; 0 with autofocus").unit("m"),
    tag(0x0086, "DigitalZoom", RATIO, 1, "Digital zoom; 1 is none").unit("×"),
    tag(0x0088, "AFFocusPosition", DATA, 4, "The focus point").with(nikon_focus_point),
    tag(0x00A7, "ShutterCount", LONG, 1, "How many shots the camera has taken"),
];

#[rustfmt::skip]
const CASIO: &[TagDef] = &[
    tag(0x0001, "RecordingMode", SHORT, 1, "The shooting mode").of(&[(1, "Single shot"), (2, "Panorama"), (3, "Night scene"), (4, "Portrait"), (5, "Landscape")]),
    tag(0x0002, "Quality", SHORT, 1, "The JPEG quality").of(&[(1, "Economy"), (2, "Normal"), (3, "Fine")]),
    tag(0x0003, "FocusMode", SHORT, 1, "How focus was set").of(&[(2, "Macro"), (3, "Auto"), (4, "Manual"), (5, "Infinity")]),
    tag(0x0004, "FlashMode", SHORT, 1, "The flash setting").of(&[(1, "Auto"), (2, "On"), (3, "Off"), (4, "Red-eye reduction")]),
    tag(0x0005, "FlashIntensity", SHORT, 1, "The flash's strength").of(&[(11, "Weak"), (13, "Normal"), (15, "Strong")]),
    tag(0x0006, "ObjectDistance", LONG, 1, "The focus distance").unit("mm"),
    tag(0x0007, "WhiteBalance", SHORT, 1, "The white balance setting").of(&[(1, "Auto"), (2, "Tungsten"), (3, "Daylight"), (4, "Fluorescent"), (5, "Shade"), (129, "Manual")]),
    tag(0x000A, "DigitalZoom", LONG, 1, "Digital zoom").of(&[(0x10000, "Off"), (0x10001, "2×")]),
    tag(0x000B, "Sharpness", SHORT, 1, "The sharpening setting").of(&[(0, "Normal"), (1, "Soft"), (2, "Hard")]),
    tag(0x000C, "Contrast", SHORT, 1, "The contrast setting").of(NORMAL_LOW_HIGH),
    tag(0x000D, "Saturation", SHORT, 1, "The saturation setting").of(NORMAL_LOW_HIGH),
    tag(0x0014, "CCDSensitivity", SHORT, 1, "The sensitivity setting").of(&[(64, "Normal"), (80, "Normal"), (100, "High"), (125, "+1"), (244, "+3"), (250, "+2")]),
];

#[rustfmt::skip]
const FUJIFILM: &[TagDef] = &[
    tag(0x0000, "Version", DATA, 4, "The version of the note").version(),
    tag(0x0010, "InternalSerialNumber", ASCII, ANY, "The factory's number for the camera"),
    tag(0x1000, "Quality", ASCII, ANY, "The JPEG quality"),
    tag(0x1001, "Sharpness", SHORT, 1, "The sharpening setting").of(&[(1, "Softest"), (2, "Soft"), (3, "Normal"), (4, "Hard"), (5, "Hardest")]),
    tag(0x1002, "WhiteBalance", SHORT, 1, "The white balance setting").of(&[(0, "Auto"), (256, "Daylight"), (512, "Cloudy"), (768, "Daylight fluorescent"), (769, "Day white fluorescent"), (770, "White fluorescent"), (1024, "Incandescent"), (3840, "Custom")]),
    tag(0x1003, "Saturation", SHORT, 1, "The saturation setting").of(NORMAL_HIGH_LOW),
    tag(0x1004, "Contrast", SHORT, 1, "The contrast setting").of(NORMAL_HIGH_LOW),
    tag(0x1010, "FlashMode", SHORT, 1, "The flash setting").of(&[(0, "Auto"), (1, "On"), (2, "Off"), (3, "Red-eye reduction")]),
    tag(0x1011, "FlashStrength", SRATIO, 1, "Flash compensation").range(fmt::stops),
    tag(0x1020, "Macro", SHORT, 1, "Whether close-up mode was on").of(OFF_ON),
    tag(0x1021, "FocusMode", SHORT, 1, "How focus was set").of(&[(0, "Auto"), (1, "Manual")]),
    tag(0x1030, "SlowSync", SHORT, 1, "Whether flash was mixed with a slow shutter").of(OFF_ON),
    tag(0x1031, "PictureMode", SHORT, 1, "The shooting mode").of(&[(0, "Auto"), (1, "Portrait"), (2, "Landscape"), (4, "Sports"), (5, "Night scene"), (6, "Program"), (256, "Aperture priority"), (512, "Shutter priority"), (768, "Manual")]),
    tag(0x1100, "ContinuousOrBracket", SHORT, 1, "Whether a burst or bracket was being shot").of(OFF_ON),
    tag(0x1101, "SequenceNumber", SHORT, 1, "The shot's place in its burst"),
    tag(0x1300, "BlurWarning", SHORT, 1, "Whether the camera warned of shake").of(&[(0, "None"), (1, "Shake likely")]),
    tag(0x1301, "FocusWarning", SHORT, 1, "Whether the camera found focus").of(&[(0, "In focus"), (1, "Out of focus")]),
    tag(0x1302, "ExposureWarning", SHORT, 1, "Whether the camera could expose correctly").of(&[(0, "Good"), (1, "Overexposed")]),
];

const APPLE: &[TagDef] = &[tag(0x000B, "BurstUUID", ASCII, ANY, "An identifier that the frames of one burst share")];
const PANASONIC: &[TagDef] = &[tag(0x002B, "SequenceNumber", LONG, 1, "The shot's place in its burst")];
