//! Canon's custom functions. Each early body numbers them in its own way; since 2007 all share one numbering.

use crate::tags::maker::field::*;
use crate::tags::maker::read::slice;

/// No body has more.
const MOST_FUNCTIONS: usize = 64;

/// After the size, each word is a function's number and its setting.
pub(super) fn by_byte(whole: &Value) -> Vec<Part> {
    let mut parts = Vec::new();
    for word in whole.uints().into_iter().take(MOST_FUNCTIONS).skip(1) {
        let [number, setting] = (word as u16).to_be_bytes();
        parts.push(Part { id: number.into(), value: Value::shorts(&[setting.into()]) });
    }
    parts
}

/// In 32-bit words: a size and the number of groups. A group has its number, its size and a count of functions, and a
/// function has its number, a count and that many settings.
pub(super) fn by_group(whole: &Value) -> Vec<Part> {
    let word = |at: usize| Some(slice(whole, at.checked_mul(4)?, Kind::LONG, 1)?.uint(0)? as usize);
    let mut parts = Vec::new();
    let mut at = 2;
    while let Some(functions) = word(at + 2) {
        at += 3;
        for _ in 0..functions {
            let (Some(number), Some(count)) = (word(at), word(at + 1)) else { return parts };
            let Some(value) = slice(whole, 4 * (at + 2), Kind::LONG, count) else { return parts };
            if let Ok(id) = u16::try_from(number) {
                parts.push(Part { id, value });
            }
            at += 2 + count;
        }
    }
    parts
}

/// Those whose settings mean the same on every body.
#[rustfmt::skip]
pub(super) const GROUPED: &[Field] = &[
    tag(0x0102, "ISOSpeedIncrements", "The size of a step of ISO").of(&[(0, "1/3 stop"), (1, "1 stop")]),
    tag(0x0103, "ISOExpansion", "Whether the highest speeds are offered").of(OFF_ON).when(|scope| !scope.note.model.contains("1D")),
    tag(0x0104, "AEBAutoCancel", "Whether bracketing ends when the camera is switched off").of(&[(0, "On"), (1, "Off")]),
    tag(0x0105, "AEBSequence", "The order of a bracket").of(&[(0, "0 − +"), (1, "− 0 +"), (2, "+ 0 −")]),
    tag(0x0108, "SafetyShift", "What may give way to keep the exposure right").of(&[(0, "Nothing"), (1, "Shutter or aperture"), (2, "ISO")]),
    tag(0x0201, "LongExposureNoiseReduction", "Whether long exposures are cleaned up").of(&[(0, "Off"), (1, "Auto"), (2, "On")]),
    tag(0x0203, "HighlightTonePriority", "Whether highlights were protected").of(OFF_ON),
    tag(0x060F, "MirrorLockup", "Whether the mirror rises early").of(&[(0, "Off"), (1, "On"), (2, "On, until SET is pressed")]),
];

#[rustfmt::skip]
pub(super) const D30: &[Field] = &[
    tag(1, "LongExposureNoiseReduction", "Whether long exposures are cleaned up").of(OFF_ON),
    tag(2, "ShutterAndAELock", "What the shutter and lock buttons do").of(&[(0, "AF / AE lock"), (1, "AE lock / AF"), (2, "AF / AF lock"), (3, "AE and release / AE and AF")]),
    tag(3, "MirrorLockup", "Whether the mirror rises early").of(OFF_ON),
    tag(4, "ExposureSteps", "The size of a click of the dials").of(&[(0, "1/2 stop"), (1, "1/3 stop")]),
    tag(5, "AFAssistLight", "Whether the focus lamp may light").of(&[(0, "Auto"), (1, "Off")]),
    tag(6, "FlashSyncInAv", "The shutter speed with flash in aperture priority").of(&[(0, "Auto"), (1, "1/200 s")]),
    tag(7, "BracketOrder", "The order of a bracket, and whether it cancels itself").of(&[(0, "0 − +, cancels"), (1, "0 − +, stays"), (2, "− 0 +, cancels"), (3, "− 0 +, stays")]),
    tag(8, "CurtainSync", "When in the exposure the flash fires").of(&[(0, "First curtain"), (1, "Second curtain")]),
    tag(9, "LensAFStopButton", "What the button on the lens does").of(&[(0, "Stops AF"), (1, "Starts AF"), (2, "Locks AE and starts the timer")]),
    tag(10, "FillFlashReduction", "Whether fill flash is weakened").of(&[(0, "On"), (1, "Off")]),
    tag(11, "MenuReturn", "Where the menu opens").of(&[(0, "Top"), (1, "Last item until switched off"), (2, "Last item")]),
    tag(12, "SetButton", "What SET does while shooting").of(&[(0, "Nothing"), (1, "Quality"), (2, "ISO speed"), (3, "Parameters")]),
    tag(13, "SensorCleaning", "Whether cleaning mode is allowed").of(OFF_ON),
];
