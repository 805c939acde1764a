//! One value from a field's several copies, after the Metadata Working Group's guidelines.

mod agreement;

pub(crate) use agreement::agrees;

use crate::metadata::placeholders::{is_masked, is_placeholder};
use crate::metadata::text::composed;
use crate::metadata::{Field, Values};
use agreement::is_respelling;
use std::collections::HashSet;

/// Where a copy was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Sidecar,
    /// A raw file may have both `name.xmp` and `name.ext.xmp`.
    SecondSidecar,
    /// The turn that a HEIF or a JPEG XL gives its picture.
    Container,
    Exif,
    Xmp,
    Iptc,
    /// A tag other than the field's own, as Windows writes them.
    Windows,
    PngText,
}

impl Origin {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Sidecar => "sidecar",
            Self::SecondSidecar => "second-sidecar",
            Self::Container => "container",
            Self::Exif => "exif",
            Self::Xmp => "xmp",
            Self::Iptc => "iptc",
            Self::Windows => "windows",
            Self::PngText => "png-text",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Sidecar => "sidecar",
            Self::SecondSidecar => "second sidecar",
            Self::Container => "container",
            Self::Exif => "Exif",
            Self::Xmp => "XMP",
            Self::Iptc => "IPTC",
            Self::Windows => "Windows' tag",
            Self::PngText => "PNG text",
        }
    }

    pub(crate) fn is_sidecar(self) -> bool {
        matches!(self, Self::Sidecar | Self::SecondSidecar)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FieldCopy {
    pub origin: Origin,
    pub values: Values,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    pub values: Values,
    /// Of the copy that is trusted most.
    pub origin: Option<Origin>,
    /// One copy from each origin, if they really differ.
    pub conflict: Vec<FieldCopy>,
}

/// `copies` are in order of trust within each origin. `iim_is_newer` when the IIM digest is present and stale.
pub(crate) fn reconcile(field: Field, copies: &[FieldCopy], iim_is_newer: bool) -> Reading {
    // A sidecar exists to overrule a file that cannot be changed, even with a blank.
    let in_sidecars: Vec<&FieldCopy> = copies.iter().filter(|copy| copy.origin.is_sidecar()).collect();
    if field == Field::Keywords {
        return union(if in_sidecars.is_empty() { copies.iter().collect() } else { in_sidecars });
    }
    if let Some(&winner) = in_sidecars.first() {
        return contest(field, winner, &in_sidecars);
    }
    // No decoder heeds the other copies, and writers leave them as 1 or as the container's, so they are no conflict.
    if let Some(own) = copies.iter().find(|copy| copy.origin == Origin::Container) {
        return contest(field, own, &[own]);
    }

    let first = |origin: Origin| copies.iter().find(|copy| copy.origin == origin && counts(field, copy, copies));
    let exif = first(Origin::Exif);
    let xmp = first(Origin::Xmp);
    let iptc = first(Origin::Iptc);
    let order = if iim_is_newer { [exif, iptc, xmp] } else { [exif, xmp, iptc] };
    let ranked: Vec<&FieldCopy> = order.into_iter().flatten().collect();
    if let Some(&winner) = ranked.first() {
        // XMP has the whole of what IIM cuts, and the true items of what Artist joins.
        let fuller = xmp.filter(|xmp| field.is_text() && agrees(field, winner, &xmp.values));
        return contest(field, fuller.unwrap_or(winner), &ranked);
    }

    // A blank caption in XMP says that Windows' title is no caption, and any blank overrules a PNG's text.
    let is_blanked = copies.iter().any(|copy| copy.origin == Origin::Xmp);
    if let Some(windows) = first(Origin::Windows)
        && !(is_blanked && field == Field::Caption)
    {
        return contest(field, windows, &[]);
    }
    if let Some(text) = first(Origin::PngText)
        && !is_blanked
    {
        return contest(field, text, &[]);
    }
    Reading::default()
}

/// Whether a copy says something that a person meant.
fn counts(field: Field, copy: &FieldCopy, copies: &[FieldCopy]) -> bool {
    if copy.origin != Origin::Exif || !field.is_text() {
        return !copy.values.is_empty();
    }
    let text = copy.values.join("; ");
    let masks_another =
        copies.iter().any(|other| other.origin != Origin::Windows && is_masked(&text, &other.values.join("; ")));
    !masks_another && !copy.values.iter().all(|item| is_placeholder(field, item))
}

/// The winner's values, with all the `rivals` as a conflict if one of them says something else.
fn contest(field: Field, winner: &FieldCopy, rivals: &[&FieldCopy]) -> Reading {
    let mut conflict = Vec::new();
    if rivals.iter().any(|rival| !agrees(field, rival, &winner.values)) {
        conflict.extend(rivals.iter().copied().cloned());
    }
    Reading { values: winner.values.clone(), origin: Some(winner.origin), conflict }
}

/// Every keyword of every copy, once. XMP comes first, since it neither cuts a keyword nor parts one.
fn union(mut copies: Vec<&FieldCopy>) -> Reading {
    copies.sort_by_key(|copy| match copy.origin {
        Origin::Windows => 2,
        Origin::Iptc => 1,
        _ => 0,
    });

    let mut values = Values::new();
    let mut known = HashSet::new();
    for copy in &copies {
        let earlier = values.len();
        for word in &copy.values {
            if known.insert(composed(word)) && !is_respelling(word, copy.origin, &values[..earlier]) {
                values.push(word.clone());
            }
        }
    }
    Reading { values, origin: copies.first().map(|copy| copy.origin), conflict: Vec::new() }
}
