//! Applies a profile's rule rows to each IFD of a frame: what must be there, what must not, and with which values.

use crate::archive::check::frame::{CheckedFrame, holds_tags_of};
use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::{Profile, Severity};
use crate::container::{IfdId, Role, Value, id};
use crate::edit::Repair;
use crate::tags::rules::{self, Allowed, Need, Rule};

/// The last tag of TIFF/EP's table 2.
pub(super) const LAST_GPS_TAG_OF_TIFF_EP: u16 = 26;

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    for &ifd in &frame.frame.ifds {
        let mut recommended = Vec::new();
        for rule in notes.profile.rules() {
            let is_present = frame.tiff.has(ifd, rule.tag);
            if (!is_present && matches!(rule.need, Need::Optional | Need::Forbidden)) || !frame.applies(rule, ifd) {
                continue;
            }
            if is_present {
                check_present(frame, ifd, rule, notes);
            } else if rule.need == Need::Mandatory {
                report_missing(frame, ifd, rule, notes);
            } else {
                recommended.push(rule);
            }
        }
        report_recommended(frame, ifd, &recommended, notes);
        report_unlisted(frame, ifd, notes);
    }
}

fn check_present(frame: &CheckedFrame, ifd: IfdId, rule: &Rule, notes: &mut Notes) {
    let spot = Spot::Tag(ifd, rule.tag);
    let objection = match (rule.need, rule.allowed) {
        (Need::Forbidden, _) => Some(format!("is not allowed here in {}", notes.profile.label())),
        (_, Allowed::Any) => None,
        _ if notes.has_error_at(spot) => None,
        _ => frame.tiff.get(ifd, rule.tag).and_then(|value| rule.objection(&value)),
    };
    if let Some(objection) = objection {
        let message = format!("{} {objection}.", frame.tag_name(ifd, rule.tag));
        notes.add(Severity::error_if(!rule.is_lenient), spot, rule.clause, message);
    }
}

fn report_missing(frame: &CheckedFrame, ifd: IfdId, rule: &Rule, notes: &mut Notes) {
    let value = harmless_value(frame, ifd, rule.tag, notes.profile).filter(|value| rule.objection(value).is_none());
    let repair = value.map(|value| Repair::Put { ifd, tag: rule.tag, value });
    let message = format!("{} is mandatory, and missing.", frame.tag_name(ifd, rule.tag));
    notes.add_repairable(Severity::error_if(!rule.is_lenient), Spot::Tag(ifd, rule.tag), rule.clause, message, repair);
}

/// What a missing tag can be given without inventing anything: "unknown", or the value that readers assume already.
fn harmless_value(frame: &CheckedFrame, ifd: IfdId, tag: u16, profile: Profile) -> Option<Value> {
    const TEXTS: [u16; 7] = [
        id::DATE_TIME,
        id::DATE_TIME_ORIGINAL,
        id::MAKE,
        id::MODEL,
        id::SOFTWARE,
        id::IMAGE_DESCRIPTION,
        id::COPYRIGHT,
    ];

    let tiff = frame.tiff;
    let is_tiff_ep = profile == Profile::TiffEp;
    if is_tiff_ep && TEXTS.contains(&tag) {
        // The value may be in another of the frame's IFDs, such as Exif's.
        let elsewhere = frame.photo.value(frame.frame, tag).filter(|value| value.kind.is_text());
        return Some(elsewhere.unwrap_or_else(|| rules::unknown_text(tag)));
    }
    match tag {
        id::ROWS_PER_STRIP if tiff.entry(ifd, id::STRIP_OFFSETS)?.count == 1 => tiff.get(ifd, id::IMAGE_LENGTH),
        id::NEW_SUBFILE_TYPE if tiff.has(ifd, id::SUB_IFDS) || tiff.has(ifd, id::SUBFILE_TYPE) => None,
        id::NEW_SUBFILE_TYPE => Some(Value::long(0)),
        id::SAMPLES_PER_PIXEL if tiff.entry(ifd, id::BITS_PER_SAMPLE)?.count != 1 => None,
        id::COMPRESSION if tiff.has(ifd, id::JPEG_OFFSET) => None,
        id::YCBCR_POSITIONING if is_tiff_ep => None,
        _ => rules::default_value(tag).map(|value| Value::shorts(&[value])),
    }
}

/// One warning names them all, so that advice does not bury faults.
fn report_recommended(frame: &CheckedFrame, ifd: IfdId, missing: &[&Rule], notes: &mut Notes) {
    let Some(first) = missing.first() else { return };
    let names: Vec<String> = missing.iter().map(|rule| frame.tag_name(ifd, rule.tag)).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    let message = format!("{} {verb} recommended, and missing.", names.join(", "));
    notes.warning(Spot::Tag(ifd, first.tag), first.clause, message);
}

/// Some standards list all the tags that a file may have.
fn report_unlisted(frame: &CheckedFrame, ifd: IfdId, notes: &mut Notes) {
    let profile = notes.profile;
    let role = frame.role(ifd);
    let clause = match profile {
        Profile::TiffEp if role == Role::Gps => "5.2.45",
        _ if !role.is_image() => return,
        Profile::TiffEp => "4.1.3",
        Profile::Nsk => "2.1.2.3",
        Profile::TiffItP1 => "B",
        Profile::Tiff | Profile::Exif | Profile::Dcf => return,
    };
    for entry in &frame.tiff.ifds[ifd].entries {
        let is_listed = match role {
            Role::Gps => entry.tag <= LAST_GPS_TAG_OF_TIFF_EP,
            _ => profile.rules().iter().any(|rule| rule.tag == entry.tag && holds_tags_of(role, rule.place)),
        };
        if !is_listed {
            let message = format!("{} is not among {}'s tags.", frame.tag_name(ifd, entry.tag), profile.label());
            notes.warning(Spot::Tag(ifd, entry.tag), clause, message);
        }
    }
}
