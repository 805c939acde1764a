//! Collects findings, and knows which frame and group each IFD is in.

use crate::archive::check::{Finding, Profile, Severity, Verdict};
use crate::container::IfdId;
use crate::edit::Repair;
use crate::photo::Photo;
use crate::photo::listing::Groups;
use std::collections::HashSet;

/// A damaged file could otherwise yield millions. As many errors again are kept.
const MOST_FINDINGS: usize = 20_000;

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spot {
    File,
    Frame(usize),
    Ifd(IfdId),
    Tag(IfdId, u16),
}

#[derive(Clone, Default)]
struct IfdPlace {
    frame: usize,
    group: String,
}

pub(super) struct Notes {
    /// The standard that findings are now made under.
    pub profile: Profile,
    places: Vec<IfdPlace>,
    findings: Vec<Finding>,
    faulty: HashSet<Spot>,
}

impl Notes {
    pub(super) fn new(photo: &Photo, profiles: &[Profile]) -> Self {
        let unclaimed = if photo.policy().embeds_exif { Profile::Exif } else { Profile::Tiff };
        let profile = profiles.first().copied().unwrap_or(unclaimed);
        Self { profile, places: places(photo), findings: Vec::new(), faulty: HashSet::new() }
    }

    pub(super) fn add_repairable(
        &mut self,
        severity: Severity,
        spot: Spot,
        clause: &'static str,
        message: String,
        repair: Option<Repair>,
    ) {
        let room = if severity == Severity::Error { 2 * MOST_FINDINGS } else { MOST_FINDINGS };
        if self.findings.len() >= room {
            return;
        }
        if severity == Severity::Error {
            self.faulty.insert(spot);
        }

        let IfdPlace { frame, group } = match spot {
            Spot::File => IfdPlace::default(),
            Spot::Frame(frame) => IfdPlace { frame, group: String::new() },
            Spot::Ifd(ifd) | Spot::Tag(ifd, _) => self.places.get(ifd).cloned().unwrap_or_default(),
        };
        let tag = if let Spot::Tag(_, tag) = spot { Some(tag) } else { None };
        self.findings.push(Finding { severity, profile: self.profile, frame, group, tag, clause, message, repair });
    }

    pub(super) fn add(&mut self, severity: Severity, spot: Spot, clause: &'static str, message: impl Into<String>) {
        self.add_repairable(severity, spot, clause, message.into(), None);
    }

    pub(super) fn error(&mut self, spot: Spot, clause: &'static str, message: impl Into<String>) {
        self.add(Severity::Error, spot, clause, message);
    }

    pub(super) fn warning(&mut self, spot: Spot, clause: &'static str, message: impl Into<String>) {
        self.add(Severity::Warning, spot, clause, message);
    }

    /// Lets one wrong value be reported once, though it breaks several rules.
    pub(super) fn has_error_at(&self, spot: Spot) -> bool {
        self.faulty.contains(&spot)
    }

    /// TIFF/EP restates TIFF's rules under clauses of its own, and the other standards refer to TIFF.
    pub(super) fn clause(&self, in_tiff_ep: &'static str, in_tiff: &'static str) -> &'static str {
        if self.profile == Profile::TiffEp { in_tiff_ep } else { in_tiff }
    }

    pub(super) fn structure_clause(&self, in_tiff_ep: &'static str) -> &'static str {
        self.clause(in_tiff_ep, "TIFF 6.0, 2")
    }

    pub(super) fn into_verdict(mut self, profiles: Vec<Profile>) -> Verdict {
        self.findings.sort_by_key(|finding| (finding.severity, finding.frame));
        Verdict { profiles, findings: self.findings, decoded: None }
    }
}

fn places(photo: &Photo) -> Vec<IfdPlace> {
    let Some(tiff) = photo.tiff() else { return Vec::new() };
    let mut places = vec![IfdPlace::default(); tiff.ifds.len()];
    for (index, frame) in photo.frames.iter().enumerate() {
        if frame.is_companion {
            continue;
        }
        for group in Groups::of(tiff, &frame.ifds).0 {
            places[group.ifd] = IfdPlace { frame: index, group: group.name };
        }
    }
    places
}
