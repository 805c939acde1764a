//! What Exif asks beyond its tables of support levels: of the claimed version and the JPEG streams.

use crate::archive::check::frame::CheckedFrame;
use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::picture::compression;
use crate::container::jpeg::{self, FrameHeader, Jpeg};
use crate::container::{IfdId, Kind, Role, id};
use crate::format::jpeg::JpegFile;
use crate::tags::rules::exif_versions;

pub(super) fn check(frame: &CheckedFrame, notes: &mut Notes) {
    check_version(frame, notes);

    let Some(file) = JpegFile::of(&*frame.photo.container) else { return };
    if let Some(header) = &file.jpeg.frame {
        check_main_stream(frame, header, notes);
    }
    for ifd in frame.image_ifds().filter(|&ifd| frame.is_thumbnail(ifd)) {
        check_thumbnail_stream(frame, ifd, notes);
    }
}

/// Readers go by the tags and not by the version, so all of this is only warned of.
fn check_version(frame: &CheckedFrame, notes: &mut Notes) {
    let Some(holder) = frame.photo.holder(frame.frame, id::EXIF_VERSION) else { return };
    let Some(claimed) = frame.exif_version().filter(|version| exif_versions::PUBLISHED.contains(version)) else {
        return notes.warning(Spot::Tag(holder, id::EXIF_VERSION), "4.6.5", "ExifVersion is no published version.");
    };

    for &ifd in &frame.frame.ifds {
        let role = frame.role(ifd);
        let clause = if role == Role::Gps { "4.6.6" } else { "4.6.5" };
        for entry in &frame.tiff.ifds[ifd].entries {
            let code = if entry.count == 1 { frame.tiff.uint(ifd, entry.tag) } else { None };
            let (what, since) =
                if let Some(since) = exif_versions::of_tag(role, entry.tag).filter(|&since| since > claimed) {
                    (String::new(), since)
                } else if let Some(code) = code
                    && let Some(since) = exif_versions::of_code(role, entry.tag, code)
                {
                    (format!(" {code}"), since)
                } else if entry.kind == Kind::UTF8 {
                    ("'s type, UTF-8,".into(), exif_versions::OF_UTF8)
                } else {
                    continue;
                };
            if since > claimed {
                let name = frame.tag_name(ifd, entry.tag);
                let since = exif_versions::label(since);
                let claimed = exif_versions::label(claimed);
                let message = format!("{name}{what} came with Exif {since}, and the file claims {claimed}.");
                notes.warning(Spot::Tag(ifd, entry.tag), clause, message);
            }
        }
    }
}

/// Editors keep a camera's tags beside a picture of their own, which any JPEG reader opens.
fn check_main_stream(frame: &CheckedFrame, header: &FrameHeader, notes: &mut Notes) {
    let sampling: Vec<(u8, u8)> = header.components.iter().map(|each| (each.across, each.down)).collect();
    if header.segment.marker != jpeg::SOF0 {
        notes.warning(Spot::File, "4.7", "Exif's picture is baseline JPEG, and this is another kind.");
    } else if !matches!(sampling[..], [(2, 1 | 2), (1, 1), (1, 1)]) {
        notes.warning(Spot::File, "4.4.3", "Exif's picture is YCbCr at 4:2:2 or 4:2:0, and this is not.");
    }

    let Some(ifd) = frame.photo.ifd(frame.frame, Role::Exif) else { return };
    for (tag, side) in [(id::PIXEL_X_DIMENSION, header.width), (id::PIXEL_Y_DIMENSION, header.height)] {
        // The stream may be padded to whole blocks of 16 pixels (4.8.1).
        let side = u64::from(side);
        if let Some(stated) = frame.tiff.uint(ifd, tag)
            && !(side.saturating_sub(15)..=side).contains(&stated)
        {
            let message = format!("{} is {stated}, and the picture has {side}.", frame.tag_name(ifd, tag));
            notes.warning(Spot::Tag(ifd, tag), "4.6.5", message);
        }
    }
}

fn check_thumbnail_stream(frame: &CheckedFrame, ifd: IfdId, notes: &mut Notes) {
    let tiff = frame.tiff;
    let (Some(offset), Some(len)) = (tiff.uint(ifd, id::JPEG_OFFSET), tiff.uint(ifd, id::JPEG_LENGTH)) else { return };
    if tiff.uint(ifd, id::COMPRESSION) == Some(compression::NONE) {
        let message = "Compression says that the thumbnail is uncompressed, and its tags locate JPEG data.";
        notes.error(Spot::Tag(ifd, id::COMPRESSION), "4.6.8", message);
    }
    if len == 0 || !tiff.source.holds(offset, len) {
        return;
    }
    if Jpeg::parse(tiff.source.slice(offset, len)).map_or(true, |stream| stream.frame.is_none()) {
        notes.error(Spot::Tag(ifd, id::JPEG_OFFSET), "4.5.8", "The thumbnail's data is no JPEG stream.");
    }
}
