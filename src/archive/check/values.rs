//! Holds each entry of a frame to its row in the tag tables: type, count, text, date and denominators.

use crate::archive::check::frame::{CheckedFrame, holds_tags_of};
use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::obligations::LAST_GPS_TAG_OF_TIFF_EP;
use crate::archive::check::{Profile, Severity};
use crate::container::{Entry, IfdId, Kind, Role, Value, id};
use crate::edit::Repair;
use crate::metadata::text;
use crate::tags::possible::is_tiff_date;
use crate::tags::rules::{Need, alternatives};
use crate::tags::{Show, Space, TagDef, parse};

/// Longer arrays are tables and blocks, which a cheap check does not read.
const MOST_NUMBERS_READ: u64 = 16;
const LENS_SPECIFICATION: u16 = 0xA432;

/// An entry whose tag is in the tables.
struct KnownEntry<'a> {
    ifd: IfdId,
    role: Role,
    entry: &'a Entry,
    def: &'a TagDef,
    clause: &'static str,
    /// Whether the profile itself prescribes the tag, so that a wrong form is an error.
    is_prescribed: bool,
}

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    for &ifd in &frame.frame.ifds {
        let role = frame.role(ifd);
        let space = Space::of(role, notes.profile == Profile::TiffEp);
        for entry in &frame.tiff.ifds[ifd].entries {
            let Some(def) = space.find_typed(entry.tag, entry.kind) else { continue };
            let prescribing = prescribing_clause(notes.profile, role, entry.tag);
            let clause = prescribing.unwrap_or_else(|| general_clause(role, notes));
            KnownEntry { ifd, role, entry, def, clause, is_prescribed: prescribing.is_some() }.check(frame, notes);
        }
    }
}

fn prescribing_clause(profile: Profile, role: Role, tag: u16) -> Option<&'static str> {
    let is_tiff_ep = profile == Profile::TiffEp;
    if is_tiff_ep && role == Role::Gps && tag <= LAST_GPS_TAG_OF_TIFF_EP {
        return Some("5.2.45");
    }
    let mut rules = profile.rules().iter().filter(|rule| rule.tag == tag && holds_tags_of(role, rule.place));
    let binding = rules.find(|rule| !rule.is_lenient && (is_tiff_ep || rule.need != Need::Recommended))?;
    Some(binding.clause)
}

fn general_clause(role: Role, notes: &Notes) -> &'static str {
    match role {
        Role::Exif => "Exif, 4.6.5",
        Role::Gps => "Exif, 4.6.6",
        Role::Interop => "Exif, 4.6.7",
        _ if notes.profile == Profile::Exif => "4.6.4",
        _ => notes.clause("5.1", "TIFF 6.0, 8"),
    }
}

impl KnownEntry<'_> {
    fn spot(&self) -> Spot {
        Spot::Tag(self.ifd, self.entry.tag)
    }

    fn check(&self, frame: &CheckedFrame, notes: &mut Notes) {
        if !self.check_type(frame, notes) {
            return;
        }
        let is_text = self.entry.kind.is_text();
        if !is_text {
            self.check_count(notes);
        }
        if self.entry.tag == id::IPTC || (!is_text && self.entry.count > MOST_NUMBERS_READ) {
            return;
        }

        let Some(value) = frame.tiff.value(self.entry) else { return };
        if matches!(self.def.show, Show::DateTime) && is_text {
            return self.check_date(&value, notes);
        }
        if is_text {
            self.check_text(&value, notes);
        } else if value.kind.is_rational() && !self.check_denominators(&value, notes) {
            return;
        }
        if !notes.has_error_at(self.spot())
            && let Some(why) = self.def.impossibility(&value)
        {
            notes.error(self.spot(), self.clause, format!("{} {why}.", self.def.name));
        }
    }

    /// Returns whether the value can be read as what the tag means.
    fn check_type(&self, frame: &CheckedFrame, notes: &mut Notes) -> bool {
        let kind = self.entry.kind;
        let allowed = self.def.kinds;
        if allowed.is_empty() || allowed.contains(&kind) || kind.size().is_none() {
            return true;
        }
        // Readers must take any unsigned integer type (TIFF 6.0, section 2).
        let is_readable = is_unsigned(kind) && allowed.iter().any(|&kind| is_unsigned(kind));
        if is_readable && frame.tiff.is_big() {
            return true;
        }
        let is_serious = self.is_prescribed && (notes.profile == Profile::TiffEp || !is_readable);
        let message = format!("{} is of type {kind}, not {}.", self.def.name, alternatives(allowed));
        notes.add(Severity::error_if(is_serious), self.spot(), self.clause, message);
        is_readable
    }

    fn check_count(&self, notes: &mut Notes) {
        let (fewest, most) = self.def.count;
        if (u64::from(fewest)..=u64::from(most)).contains(&self.entry.count) {
            return;
        }
        let allowed = if most - fewest < 4 { alternatives(fewest..=most) } else { format!("{fewest} to {most}") };
        let message = format!("{} has {} values, not {allowed}.", self.def.name, self.entry.count);
        notes.add(Severity::error_if(self.is_prescribed), self.spot(), self.clause, message);
    }

    /// Returns whether every fraction is a number.
    fn check_denominators(&self, value: &Value, notes: &mut Notes) -> bool {
        let fractions = (0..value.count()).filter_map(|index| value.ratio(index));
        let numerators = fractions.filter(|&(_, below)| below == 0).map(|(above, _)| above);
        let Some(numerator) = numerators.max_by_key(|numerator| numerator.abs()) else { return true };

        let name = self.def.name;
        let is_capture_setting = !self.role.is_image() || (self.entry.tag >= id::BATTERY_LEVEL && !self.is_prescribed);
        match (self.entry.tag, numerator) {
            // Exif 4.6.5 gives these a meaning: unknown, and infinity.
            (LENS_SPECIFICATION, 0) | (id::SUBJECT_DISTANCE, 0 | 0xFFFF_FFFF) if is_capture_setting => {}
            (_, 0) if is_capture_setting => {
                let message = format!("{name} holds 0/0, which cameras write for unknown, but is no number.");
                notes.warning(self.spot(), self.clause, message);
            }
            _ => notes.error(self.spot(), self.clause, format!("{name} holds {numerator}/0: its denominator is zero.")),
        }
        false
    }

    fn replacement(&self, value: Value) -> Repair {
        Repair::Put { ifd: self.ifd, tag: self.entry.tag, value }
    }

    fn check_date(&self, value: &Value, notes: &mut Notes) {
        if value.bytes.strip_suffix(&[0]).is_some_and(is_date) {
            return;
        }
        let name = self.def.name;
        let spelled = String::from_utf8_lossy(value.first_string());
        let message = if is_date(value.first_string()) {
            format!("{name} does not end with exactly one NUL.")
        } else {
            format!("{name} is “{spelled:.40}”, not YYYY:MM:DD HH:MM:SS.")
        };

        // Only a whole date with its year first has one reading.
        let numbers = spelled.split(|letter: char| !letter.is_ascii_digit()).filter(|part| !part.is_empty());
        let mended = if numbers.count() == 6 { parse::date_time(&spelled) } else { None };
        let repair = mended.map(|time| self.replacement(Value::ascii(&time.format(parse::TIFF_DATE).to_string())));
        notes.add_repairable(Severity::Error, self.spot(), self.clause, message, repair);
    }

    fn check_text(&self, value: &Value, notes: &mut Notes) {
        let name = self.def.name;
        let clause = notes.structure_clause("4.1.2.6");
        // 5.2.44 allows a classification of one bare letter.
        let is_bare_level = matches!(self.def.show, Show::Security) && value.bytes.len() == 1;
        // Cameras pad after a NUL with whatever they have, which only TIFF/EP rules out.
        let is_ended =
            if notes.profile == Profile::TiffEp { value.bytes.ends_with(&[0]) } else { value.bytes.contains(&0) };
        if !is_ended && !is_bare_level {
            let repair = self.replacement(Value::of_bytes(value.kind, [&value.bytes[..], &[0]].concat()));
            let message = format!("{name} does not end with a NUL.");
            notes.add_repairable(Severity::Error, self.spot(), clause, message, Some(repair));
        }

        if value.kind == Kind::ASCII && !value.first_string().is_ascii() {
            let is_utf8 = text::legacy_charset(value.first_string(), None).is_none();
            let encoding = if is_utf8 { "UTF-8" } else { "an undeclared encoding" };
            notes.warning(self.spot(), clause, format!("{name} holds {encoding}, where the standard has only ASCII."));
        }
    }
}

fn is_unsigned(kind: Kind) -> bool {
    matches!(kind, Kind::BYTE | Kind::SHORT | Kind::LONG | Kind::LONG8 | Kind::IFD | Kind::IFD8)
}

fn is_date(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_ok_and(is_tiff_date)
}
