//! Fujifilm's note.

use crate::tags::maker::Note;
use crate::tags::maker::field::*;
use crate::tags::maker::focus::{Focus, PictureFacts, numbers};

const FOCUS_MODE: u16 = 0x1021;
const FOCUS_PIXEL: u16 = 0x1023;
const MANUAL_FOCUS: i64 = 1;

/// The point is in pixels of the JPEG that the camera wrote. Another program may have changed Exif's record of that.
pub(super) fn focus(note: &Note, picture: &PictureFacts) -> Option<Focus> {
    let is_from_camera = picture.software.as_ref().is_none_or(|software| software.starts_with("Digital Camera"));
    if !is_from_camera || note.get(FOCUS_MODE)?.int(0)? == MANUAL_FOCUS {
        return None;
    }
    let [x, y] = numbers(&note.get(FOCUS_PIXEL)?)?;
    let (across, down) = picture.exif_size?;
    Some(Focus::of_pixels([across, down, x, y, 0.0, 0.0]))
}

fn focus_pixel(value: &Value, scope: &Scope) -> Option<String> {
    let [x, y] = numbers(value)?;
    if scope.number(FOCUS_MODE) == Some(MANUAL_FOCUS) { None } else { Some(format!("At {x}, {y}")) }
}

fn stabiliser(value: &Value) -> Option<String> {
    let kinds = &[(0, "None"), (1, "Optical"), (2, "Sensor shift"), (3, "Lens and sensor"), (512, "Digital")];
    let kind = show::label(value, 0, kinds)?;
    if value.int(0)? == 0 {
        return Some(kind);
    }
    Some(format!("{kind}, {}", show::label(value, 1, &[(0, "off"), (1, "always on"), (2, "on for the shot")])?))
}

/// The lowest byte is the mode.
fn drive_mode(value: &Value) -> Option<String> {
    let mode = Value::of_words(Kind::BYTE, [value.int(0)? & 0xFF]);
    show::label(&mode, 0, &[(0, "Single"), (1, "Continuous, low"), (2, "Continuous, high")])
}

/// Sixteenths of a step, with the sign turned.
fn tone(code: f64) -> String {
    show::steps(-code / 16.0)
}

fn lens(_: &Value, scope: &Scope) -> Option<String> {
    let number = |tag: u16| scope.note.get(tag).and_then(|value| value.real(0)).unwrap_or(0.0);
    show::lens([number(0x1404), number(0x1405)], [number(0x1406), number(0x1407)])
}

#[rustfmt::skip]
pub(super) const TAGS: &[Field] = &[
    tag(0x0000, "Version", "The version of the note").with(display::version),
    tag(0x0010, "InternalSerialNumber", "The factory's number for the camera").with(show::serial),
    tag(0x1000, "Quality", "The JPEG quality").basic(),
    tag(0x1001, "Sharpness", "The sharpening setting").of(&[(0, "−4"), (1, "Softest"), (2, "Soft"), (3, "Normal"), (4, "Hard"), (5, "Hardest"), (6, "+4"), (0x82, "Slightly soft"), (0x84, "Slightly hard"), (0x8000, "As the film simulation")]).basic(),
    tag(0x1002, "WhiteBalance", "The white balance setting").of(&[(0, "Auto"), (1, "Auto, for white"), (2, "Auto, keeping the mood"), (256, "Daylight"), (512, "Cloudy"), (768, "Daylight fluorescent"), (769, "Day white fluorescent"), (770, "White fluorescent"), (1024, "Incandescent"), (1280, "Flash"), (1536, "Underwater"), (3840, "Custom"), (3841, "Custom 2"), (3842, "Custom 3"), (4080, "Colour temperature")]).basic(),
    tag(0x1003, "Saturation", "The saturation setting").of(&[(0, "Normal"), (0x80, "Slightly high"), (0xC0, "+3"), (0xE0, "+4"), (0x100, "High"), (0x180, "Slightly low"), (0x200, "Low"), (0x300, "Black and white"), (0x310, "Sepia"), (0x400, "−2"), (0x4C0, "−3"), (0x4E0, "−4"), (0x500, "Acros"), (0x8000, "As the film simulation")]),
    tag(0x1004, "Contrast", "The contrast setting").of(&[(0, "Normal"), (0x80, "Slightly high"), (0x100, "High"), (0x180, "Slightly low"), (0x200, "Low"), (0x8000, "As the film simulation")]),
    tag(0x1005, "ColorTemperature", "The colour temperature setting").number(show::kelvin).unless(&[0]),
    tag(0x100A, "WhiteBalanceFineTune", "White balance shifted towards red and blue"),
    tag(0x100E, "NoiseReduction", "How much noise was smoothed").of(&[(0, "Normal"), (0x100, "+2"), (0x180, "+1"), (0x1C0, "+3"), (0x1E0, "+4"), (0x200, "−2"), (0x280, "−1"), (0x2C0, "−3"), (0x2E0, "−4")]),
    tag(0x1010, "FlashMode", "The flash setting").of(&[(0, "Auto"), (1, "On"), (2, "Off"), (3, "Red-eye reduction"), (4, "External"), (16, "Commander"), (0x8000, "No flash fitted")]),
    tag(0x1011, "FlashStrength", "Flash compensation").with(show::bias),
    tag(0x1020, "Macro", "Whether close-up mode was on").of(OFF_ON),
    tag(FOCUS_MODE, "FocusMode", "How focus was set").of(&[(0, "Auto"), (MANUAL_FOCUS, "Manual")]),
    tag(0x1022, "AFMode", "How the focus point was chosen").of(&[(1, "One point"), (256, "Zone"), (512, "Wide, tracking")]).unless(&[0]),
    tag(FOCUS_PIXEL, "FocusPixel", "The focus point in pixels").scoped(focus_pixel),
    tag(0x1030, "SlowSync", "Whether flash was mixed with a slow shutter").of(OFF_ON),
    tag(0x1031, "PictureMode", "The shooting mode").of(&[(0, "Auto"), (1, "Portrait"), (2, "Landscape"), (3, "Macro"), (4, "Sports"), (5, "Night scene"), (6, "Program"), (256, "Aperture priority"), (512, "Shutter priority"), (768, "Manual")]),
    tag(0x1032, "ExposureCount", "How many exposures made the picture"),
    tag(0x1040, "ShadowTone", "How hard the shadows are").number(tone),
    tag(0x1041, "HighlightTone", "How hard the highlights are").number(tone),
    tag(0x1045, "LensModulationOptimizer", "Whether diffraction was corrected").of(OFF_ON),
    tag(0x1047, "GrainEffectRoughness", "How much grain was added").of(OFF_WEAK_STRONG),
    tag(0x1048, "ColorChromeEffect", "How much strong colours were deepened").of(OFF_WEAK_STRONG),
    tag(0x1050, "ShutterType", "Which shutter was used").of(&[(0, "Mechanical"), (1, "Electronic"), (2, "Electronic, long"), (3, "Electronic first curtain")]),
    tag(0x1100, "ContinuousOrBracket", "Whether a burst or bracket was being shot").of(&[(0, "Off"), (1, "On"), (2, "With and without flash"), (6, "Pixel shift")]),
    tag(0x1101, "SequenceNumber", "The shot's place in its burst").number(show::place_in_burst).role(Role::Place(0)),
    tag(0x1103, "DriveMode", "Single shots or a burst").with(drive_mode),
    tag(0x1300, "BlurWarning", "Whether the camera warned of shake").of(&[(0, "None"), (1, "Shake likely")]),
    tag(0x1301, "FocusWarning", "Whether the camera found focus").of(&[(0, "In focus"), (1, "Out of focus")]),
    tag(0x1302, "ExposureWarning", "Whether the camera could expose correctly").of(&[(0, "Good"), (1, "Overexposed")]),
    tag(0x1400, "DynamicRange", "Whether highlights were protected").of(&[(1, "Standard"), (3, "Wide")]),
    tag(0x1401, "FilmMode", "The film simulation").of(&[(0, "Provia"), (0x120, "Astia"), (0x200, "Velvia"), (0x400, "Velvia"), (0x500, "Pro Neg. Std"), (0x501, "Pro Neg. Hi"), (0x600, "Classic Chrome"), (0x700, "Eterna"), (0x800, "Classic Negative"), (0x900, "Bleach Bypass"), (0xA00, "Nostalgic Negative"), (0xB00, "Reala Ace")]),
    tag(0x1402, "DynamicRangeSetting", "How the dynamic range was chosen").of(&[(0, "Auto"), (1, "Manual"), (0x100, "100 %"), (0x200, "230 %"), (0x201, "400 %"), (0x8000, "As the film simulation")]),
    tag(0x1403, "DevelopmentDynamicRange", "The dynamic range that was set").number(show::percent).unless(&[0]),
    tag(0x1404, "MinFocalLength", "The lens's shortest focal length").number(display::millimetres).unless(&[0]),
    // The listing shows the row above; only the summary asks for this one.
    tag(0x1404, "Lens", "The lens's focal range and widest apertures").scoped(lens).role(Role::LensRange),
    tag(0x1405, "MaxFocalLength", "The lens's longest focal length").number(display::millimetres).unless(&[0]),
    tag(0x1406, "MaxApertureAtMinFocal", "The widest aperture at the short end").number(display::f_number).unless(&[0]),
    tag(0x1407, "MaxApertureAtMaxFocal", "The widest aperture at the long end").number(display::f_number).unless(&[0]),
    tag(0x140B, "AutoDynamicRange", "The dynamic range that the camera chose").number(show::percent).unless(&[0]),
    tag(0x1422, "ImageStabilization", "The stabiliser and its mode").with(stabiliser),
    tag(0x1431, "Rating", "The stars given in the camera"),
    tag(0x1436, "ImageGeneration", "Whether the camera developed it afterwards").of(&[(0, "Original"), (1, "Developed from the raw file")]),
    tag(0x1438, "ImageCount", "The camera's count of shots, which new firmware may reset").number(|count| (count as u32 & 0x7FFF).to_string()).unless(&[0, 0x8000]),
    tag(0x4100, "FacesDetected", "How many faces the camera found"),
];

const OFF_WEAK_STRONG: Choices = &[(0, "Off"), (32, "Weak"), (64, "Strong")];
