//! Canon's note, which packs most settings into arrays of words.

use super::super::row::*;
use super::super::{choice, find_in};
use crate::container::{Kind, Value};

fn file_number(value: &Value) -> Option<String> {
    value.uint(0).map(|number| format!("{}-{:04}", number / 10_000, number % 10_000))
}

fn serial_number(value: &Value) -> Option<String> {
    value.uint(0).map(|number| format!("{number} ({:04X}{:05} on an EOS D30)", number >> 16, number & 0xFFFF))
}

fn self_timer(value: &Value) -> Option<String> {
    value.uint(0).map(|tenths| if tenths == 0 { "Off".into() } else { fmt::seconds((tenths & 0xFFF) as f64 / 10.0) })
}

fn flash_details(value: &Value) -> Option<String> {
    let labels = [(14, "External E-TTL"), (13, "Built-in flash"), (11, "FP sync used"), (4, "FP sync enabled")];
    Some(fmt::bits(value.uint(0)?, &labels, "None"))
}

fn focus_points(value: &Value) -> Option<String> {
    let code = value.uint(0)?;
    Some(format!("{}, of {}", fmt::bits(code, &[(2, "Left"), (1, "Centre"), (0, "Right")], "None"), code >> 12))
}

/// Thirty-seconds of a stop, with 12 and 20 standing for thirds.
fn flash_bias(value: &Value) -> Option<String> {
    let code = value.uint(0)? as i16;
    let (whole, part) = (code.unsigned_abs() / 32, code.unsigned_abs() % 32);
    let part = match part {
        12 => 1.0 / 3.0,
        20 => 2.0 / 3.0,
        _ => f64::from(part) / 32.0,
    };
    Some(fmt::stops((f64::from(whole) + part) * f64::from(code.signum())))
}

#[rustfmt::skip]
pub(super) const TAGS: &[TagDef] = &[
    tag(0x0001, "CameraSettings", SHORT, ANY, "The camera's settings, packed"),
    tag(0x0002, "FocalLengthInfo", SHORT, 4, "The focal length and sensor size, packed"),
    tag(0x0004, "ShotInfo", SHORT, ANY, "What the camera measured for this shot, packed"),
    tag(0x0006, "ImageType", ASCII, ANY, "The camera and the kind of file"),
    tag(0x0007, "FirmwareVersion", ASCII, ANY, "The firmware's version"),
    tag(0x0008, "FileNumber", LONG, 1, "The folder and file number on the card").with(file_number),
    tag(0x0009, "OwnerName", ASCII, ANY, "Who owns the camera"),
    tag(0x000C, "SerialNumber", LONG, 1, "The camera's serial number").with(serial_number),
    tag(0x000F, "CustomFunctions", SHORT, ANY, "The custom functions, packed"),
    tag(0x0095, "LensModel", ASCII, ANY, "The model of lens"),
    tag(0x0096, "InternalSerialNumber", ASCII, ANY, "The factory's number for the camera"),
];

const LOW_NORMAL_HIGH: Choices = &[(0xFFFF, "Low"), (0, "Normal"), (1, "High")];

/// Ids here are places in the array.
#[rustfmt::skip]
const SETTINGS: &[TagDef] = &[
    tag(1, "MacroMode", SHORT, 1, "Whether close-up mode was on").of(&[(1, "Macro"), (2, "Normal")]),
    tag(2, "SelfTimer", SHORT, 1, "The self-timer's delay").with(self_timer),
    tag(4, "FlashMode", SHORT, 1, "The flash setting").of(&[(0, "Off"), (1, "Auto"), (2, "On"), (3, "Red-eye reduction"), (4, "Slow sync"), (5, "Auto with red-eye reduction"), (6, "On with red-eye reduction"), (16, "External")]),
    tag(5, "DriveMode", SHORT, 1, "Single shots or a burst").of(&[(0, "Single or timer"), (1, "Continuous")]),
    tag(7, "FocusMode", SHORT, 1, "How focus was set").of(&[(0, "One-Shot"), (1, "AI Servo"), (2, "AI Focus"), (3, "Manual"), (4, "Single"), (5, "Continuous"), (6, "Manual")]),
    tag(10, "ImageSize", SHORT, 1, "The size setting").of(&[(0, "Large"), (1, "Medium"), (2, "Small")]),
    tag(11, "EasyMode", SHORT, 1, "The scene mode").of(&[(0, "Full auto"), (1, "Manual"), (2, "Landscape"), (3, "Fast shutter"), (4, "Slow shutter"), (5, "Night"), (6, "Black and white"), (7, "Sepia"), (8, "Portrait"), (9, "Sports"), (10, "Close-up"), (11, "Pan focus")]),
    tag(13, "Contrast", SHORT, 1, "The contrast setting").of(LOW_NORMAL_HIGH),
    tag(14, "Saturation", SHORT, 1, "The saturation setting").of(LOW_NORMAL_HIGH),
    tag(15, "Sharpness", SHORT, 1, "The sharpening setting").of(LOW_NORMAL_HIGH),
    tag(16, "ISO", SHORT, 1, "The ISO setting").of(&[(0, "As in Exif"), (15, "Auto"), (16, "50"), (17, "100"), (18, "200"), (19, "400")]),
    tag(17, "MeteringMode", SHORT, 1, "Which part of the scene was metered").of(&[(3, "Evaluative"), (4, "Partial"), (5, "Centre-weighted")]),
    tag(19, "AFPoint", SHORT, 1, "The chosen focus point").of(&[(0x3000, "None"), (0x3001, "Chosen by the camera"), (0x3002, "Right"), (0x3003, "Centre"), (0x3004, "Left")]),
    tag(20, "ExposureMode", SHORT, 1, "How the exposure was chosen").of(&[(0, "Scene mode"), (1, "Program"), (2, "Shutter priority"), (3, "Aperture priority"), (4, "Manual"), (5, "A-DEP")]),
    tag(23, "LongFocal", SHORT, 1, "The lens's longest focal length, in focal units"),
    tag(24, "ShortFocal", SHORT, 1, "The lens's shortest focal length, in focal units"),
    tag(25, "FocalUnits", SHORT, 1, "Focal units in a millimetre"),
    tag(29, "FlashDetails", SHORT, 1, "Which flash, and whether it used high-speed sync").with(flash_details),
    tag(32, "FocusContinuous", SHORT, 1, "Whether focus kept tracking").of(&[(0, "Single"), (1, "Continuous")]),
];

#[rustfmt::skip]
const SHOT: &[TagDef] = &[
    tag(7, "WhiteBalance", SHORT, 1, "The white balance setting").of(&[(0, "Auto"), (1, "Sunny"), (2, "Cloudy"), (3, "Tungsten"), (4, "Fluorescent"), (5, "Flash"), (6, "Custom")]),
    tag(9, "SequenceNumber", SHORT, 1, "The shot's place in its burst"),
    tag(14, "AFPointsUsed", SHORT, 1, "The points that found focus").with(focus_points),
    tag(15, "FlashBias", SHORT, 1, "Flash compensation").with(flash_bias),
    tag(19, "SubjectDistance", SHORT, 1, "The focus distance, in centimetres or millimetres by model"),
];

/// The EOS D30's. Later bodies number theirs differently.
#[rustfmt::skip]
const CUSTOM: &[TagDef] = &[
    tag(1, "LongExposureNoiseReduction", SHORT, 1, "Whether long exposures are cleaned up").of(&[(0, "Off"), (1, "On")]),
    tag(2, "ShutterAndAELock", SHORT, 1, "What the shutter and lock buttons do").of(&[(0, "AF / AE lock"), (1, "AE lock / AF"), (2, "AF / AF lock"), (3, "AE and release / AE and AF")]),
    tag(3, "MirrorLockup", SHORT, 1, "Whether the mirror rises early").of(&[(0, "Off"), (1, "On")]),
    tag(4, "ExposureSteps", SHORT, 1, "The size of a click of the dials").of(&[(0, "1/2 stop"), (1, "1/3 stop")]),
    tag(5, "AFAssistLight", SHORT, 1, "Whether the focus lamp may light").of(&[(0, "Auto"), (1, "Off")]),
    tag(6, "FlashSyncInAv", SHORT, 1, "The shutter speed with flash in aperture priority").of(&[(0, "Auto"), (1, "1/200 s")]),
    tag(7, "BracketOrder", SHORT, 1, "The order of a bracket, and whether it cancels itself").of(&[(0, "0 − +, cancels"), (1, "0 − +, stays"), (2, "− 0 +, cancels"), (3, "− 0 +, stays")]),
    tag(8, "CurtainSync", SHORT, 1, "When in the exposure the flash fires").of(&[(0, "First curtain"), (1, "Second curtain")]),
    tag(9, "LensAFStopButton", SHORT, 1, "What the button on the lens does").of(&[(0, "Stops AF"), (1, "Starts AF"), (2, "Locks AE and starts the timer")]),
    tag(10, "FillFlashReduction", SHORT, 1, "Whether fill flash is weakened").of(&[(0, "On"), (1, "Off")]),
    tag(11, "MenuReturn", SHORT, 1, "Where the menu opens").of(&[(0, "Top"), (1, "Last item until switched off"), (2, "Last item")]),
    tag(12, "SetButton", SHORT, 1, "What SET does while shooting").of(&[(0, "Nothing"), (1, "Quality"), (2, "ISO speed"), (3, "Parameters")]),
    tag(13, "SensorCleaning", SHORT, 1, "Whether cleaning mode is allowed").of(&[(0, "Off"), (1, "On")]),
];

/// One setting out of a packed array.
pub(crate) struct Packed {
    pub name: String,
    pub about: &'static str,
    pub value: Value,
    pub text: String,
}

/// The settings packed in the value of `tag`.
pub(crate) fn unpack(tag: u16, value: &Value, model: &str) -> Vec<Packed> {
    let word = |index: usize| value.int(index).map(|word| word & 0xFFFF);
    let field = |array: &str, def: &TagDef| {
        let value = Value::of_words(Kind::SHORT, [word(def.id.into())?]);
        Some(Packed {
            name: format!("{array}.{}", def.name),
            about: def.about,
            text: fmt::describe(Some(def), &value),
            value,
        })
    };
    let function = |word: i64| {
        let (number, setting) = (word >> 8, word & 0xFF);
        let def = find_in(CUSTOM, number as u16).filter(|_| model.trim_end().ends_with("D30"));
        let label = def.and_then(|def| if let Show::Choice(all) = def.show { choice(all, setting) } else { None });
        Packed {
            name: format!("CustomFunctions.{}", def.map_or_else(|| number.to_string(), |def| def.name.into())),
            about: def.map_or("A custom function, by its number in the camera's menu", |def| def.about),
            value: Value::of_words(Kind::SHORT, [setting]),
            text: label.map_or_else(|| setting.to_string(), str::to_owned),
        }
    };
    match tag {
        0x0001 => SETTINGS.iter().filter_map(|def| field("CameraSettings", def)).collect(),
        0x0004 => SHOT.iter().filter_map(|def| field("ShotInfo", def)).collect(),
        0x000F => (1..value.count().min(64)).filter_map(word).map(function).collect(),
        _ => Vec::new(),
    }
}
