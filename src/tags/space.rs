//! Finds a tag's row, by its number or its name, in the tables that apply to its IFD.

use crate::container::{Kind, Role};
use crate::tags::def::TagDef;
use crate::tags::{dng, exif, gps, panasonic_raw, private, tiff, tiff_ep};

/// Which tables an IFD's tag numbers belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    Image,
    /// An image IFD of a TIFF/EP file, where some capture tags mean other things than their Exif twins.
    TiffEp,
    /// IFD0 of an RW2.
    PanasonicRaw,
    Exif,
    /// The Exif IFD before version 2.2, which gave one of its codes another meaning.
    OldExif,
    Gps,
    Interop,
}

impl Space {
    pub(crate) fn of(role: Role, tiff_ep: bool) -> Self {
        match role {
            Role::Chain(_) | Role::Sub if tiff_ep => Self::TiffEp,
            Role::Chain(_) | Role::Sub => Self::Image,
            Role::Exif => Self::Exif,
            Role::Gps => Self::Gps,
            Role::Interop => Self::Interop,
        }
    }

    /// The tables to search, in order. Real files put most tags in any IFD.
    fn tables(self) -> &'static [&'static [TagDef]] {
        match self {
            Self::Image => &[tiff::TAGS, exif::TAGS, tiff_ep::TAGS, dng::TAGS, private::TAGS],
            Self::TiffEp => &[tiff_ep::TAGS, tiff::TAGS, exif::TAGS, dng::TAGS, private::TAGS],
            Self::PanasonicRaw => &[panasonic_raw::TAGS, tiff::TAGS, exif::TAGS, tiff_ep::TAGS, private::TAGS],
            Self::Exif => &[exif::TAGS, tiff_ep::TAGS, tiff::TAGS, dng::TAGS, private::TAGS],
            Self::OldExif => &[exif::BEFORE_2_2, exif::TAGS, tiff_ep::TAGS, tiff::TAGS, dng::TAGS, private::TAGS],
            Self::Gps => &[gps::TAGS],
            Self::Interop => &[exif::INTEROP],
        }
    }

    pub(crate) fn find(self, id: u16) -> Option<&'static TagDef> {
        self.tables().iter().find_map(|table| find_in(table, id))
    }

    /// As [`Self::find`], but 318 and 319 are TIFF 5's ColorImageType and ColorList when they are not rationals.
    pub(crate) fn find_typed(self, id: u16, kind: Kind) -> Option<&'static TagDef> {
        if matches!(self, Self::Image | Self::TiffEp)
            && !kind.is_rational()
            && let Some(old) = find_in(tiff::TIFF_5, id)
        {
            return Some(old);
        }
        self.find(id)
    }

    /// Case, spaces and punctuation do not count.
    pub(crate) fn find_named(self, name: &str) -> Option<&'static TagDef> {
        let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        let wanted = letters(name);
        let named = self.tables().iter().copied().flatten().find(|def| letters(def.name) == wanted)?;
        // An earlier table may give its number another meaning.
        self.find(named.id)
    }

    /// Whether it is among the tags of TIFF/EP's or Exif's own table.
    pub(crate) fn is_capture_tag(self, id: u16) -> bool {
        let table = if self == Self::TiffEp { tiff_ep::TAGS } else { exif::TAGS };
        find_in(table, id).is_some()
    }

    /// The tags that belong in this kind of IFD by their own standard.
    #[cfg(feature = "gui")]
    pub(crate) fn native(self) -> impl Iterator<Item = &'static TagDef> {
        let own_tables = if self == Self::TiffEp { 2 } else { 1 };
        self.tables().iter().take(own_tables).copied().flatten()
    }
}

/// Tables are sorted by id.
fn find_in(table: &'static [TagDef], id: u16) -> Option<&'static TagDef> {
    table.binary_search_by_key(&id, |def| def.id).ok().map(|index| &table[index])
}
