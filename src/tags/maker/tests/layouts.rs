//! Finding the IFD behind each maker's header.

use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Value};
use crate::photo::listing;
use crate::tags::maker::tests::file_with;
use crate::testing::fixtures::{exif_ifd, open, tiff};

/// The maker-note rows of a file whose note is `head`, then an IFD with these SHORT values.
fn note_rows(make: &str, head: &[u8], order: ByteOrder, entries: &[(u16, &[u16])]) -> Vec<String> {
    let mut ifd = NewIfd::default();
    for (tag, shorts) in entries {
        ifd = ifd.with(*tag, Value::shorts(shorts));
    }
    let note = [head, &tiff(order, &[ifd])[8..]].concat();
    let photo = open(&file_with(make, "Model 1", exif_ifd(), &note));

    let rows = listing::rows(&photo, &photo.frames[0]).into_iter().filter(|row| row.group == listing::MAKER_NOTE);
    rows.map(|row| format!("{} = {}", row.title(), row.text)).collect()
}

#[test]
fn each_makers_layout_is_read() {
    use ByteOrder::{Big, Little};
    let layouts: [(&str, &[u8], ByteOrder, u16, &str); 8] = [
        ("OLYMPUS", b"OLYMP\0\x01\0", Big, 0x0202, "Macro"),
        ("OLYMPUS", b"OLYMPUS\0II\x03\0", Little, 0x0202, "Macro"),
        ("NIKON", b"Nikon\0\x01\0", Big, 0x0004, "Colo"),
        ("NIKON", b"", Big, 0x0002, "ISO"),
        ("NIKON CORPORATION", b"Nikon\0\x02\x10\0\0II*\0\x08\0\0\0", Little, 0x0002, "ISO"),
        ("CASIO", b"", Big, 0x0002, "Quality"),
        ("FUJIFILM", b"FUJIFILM\x0C\0\0\0", Little, 0x1301, "FocusWarning = Out of focus"),
        ("Unheard of", b"OWN\0\0\0", Big, 0x0123, "0x0123"),
    ];
    for (make, head, order, tag, words) in layouts {
        let rows = note_rows(make, head, order, &[(tag, &[1]), (0x7000, &[2])]);
        assert!(rows.len() == 2 && rows[0].contains(words), "{make}: {rows:?}");
    }
}

#[test]
fn canons_packed_arrays_are_unpacked() {
    let rows = note_rows("Canon", b"", ByteOrder::Big, &[(1, &[8, 1, 0, 3]), (0x0F, &[4, 0x0301])]);
    assert!(rows.iter().any(|row| row.starts_with("CameraSettings.Macro")), "{rows:?}");
    assert!(rows.iter().any(|row| row == "CustomFunctions.3 = 1"), "{rows:?}");
}
