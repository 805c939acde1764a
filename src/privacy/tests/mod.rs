//! Each kind of place, in a file built for it.

mod heif;
mod notes;
mod packed;
mod pictures;
mod segments;

use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Kind, Source, Splice, Value, id};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::privacy::{Place, Secret, find};
use crate::testing::fixtures::{bytes, camera, check_property, contains, exif_ifd, gps_ifd, opaque, open, tiff};
use proptest::prelude::*;
use std::collections::BTreeSet;

const SERIAL: &str = "4815162";
/// The bytes of the latitude in [`located_exif`].
const LATITUDE: &[u8] = b"LAT1lat1LAT2lat2LAT3lat3";

fn located_exif() -> Vec<u8> {
    const GPS_LATITUDE: u16 = 2;
    let latitude = Value { kind: Kind::RATIONAL, order: ByteOrder::Big, bytes: LATITUDE.to_vec() };
    tiff(ByteOrder::Big, &[camera().with_child(id::GPS_IFD, gps_ifd().with(GPS_LATITUDE, latitude))])
}

/// The file after a whole planned removal, whose splices must fit the file and revert it byte for byte.
fn removed(file: &[u8], secrets: &[Secret]) -> Vec<u8> {
    let removal = |secret: &Secret| match secret {
        Secret::Location => FrameEdit { frame: None, edit: Edit::RemoveLocation },
        Secret::Serials => FrameEdit { frame: None, edit: Edit::RemoveSerials },
    };
    let photo = open(file);
    let plan = Plan::new(&photo, &Vec::from_iter(secrets.iter().map(removal))).unwrap();
    let result = plan.photo_bytes(&photo);
    for transaction in &plan.transactions {
        assert_eq!(bytes(&result.spliced(&Splice::invert(&transaction.splices))), file);
    }
    bytes(&result)
}

/// The file after blanking, which must keep its length and leave nothing for a second time.
fn blanked(file: &[u8], secret: Secret) -> Vec<u8> {
    assert_survives_damage(file, secret);
    let source = Source::from(file.to_vec());
    let result = bytes(&source.spliced(&find(&source, secret, &BTreeSet::new()).unwrap().splices));
    assert_eq!(result.len(), file.len());
    assert_eq!(find(&result.clone().into(), secret, &BTreeSet::new()).unwrap().splices, []);
    result
}

/// With a few bytes changed, the file still gets splices that are in order and keep its length.
fn assert_survives_damage(file: &[u8], secret: Secret) {
    let byte = prop_oneof![any::<u8>(), Just(0), Just(0x7F), Just(0xFF)];
    check_property(100, prop::collection::vec((0..file.len(), byte), 1..12), |changes| {
        let mut damaged = file.to_vec();
        for (at, byte) in changes {
            damaged[at] = byte;
        }
        let splices = find(&damaged.into(), secret, &BTreeSet::new()).unwrap().splices;
        assert!(splices.iter().all(|splice| splice.growth() == 0));
        assert!(splices.windows(2).all(|pair| pair[0].end() <= pair[1].at));
    });
}

fn remaining(file: &[u8], secret: Secret) -> Vec<Place> {
    Vec::from_iter(find(&file.to_vec().into(), secret, &BTreeSet::new()).unwrap().remaining)
}

/// The bytes of `private` are blanked, no others are, and nothing is said to remain.
#[track_caller]
fn assert_blanks_only(file: &[u8], secret: Secret, private: impl AsRef<[u8]>) {
    let private = private.as_ref();
    let at = memchr::memmem::find(file, private).unwrap();
    let result = blanked(file, secret);
    assert!(!contains(&result, private));
    assert_eq!(result[..at], file[..at]);
    assert_eq!(result[at + private.len()..], file[at + private.len()..]);
    assert_eq!(remaining(file, secret), []);
}

fn camera_with_note(make: &str, model: &str, note: &[u8]) -> NewIfd {
    let exif = exif_ifd().with(id::MAKER_NOTE, opaque(note));
    NewIfd::default().with_text(id::MAKE, make).with_text(id::MODEL, model).with_child(id::EXIF_IFD, exif)
}

/// A big-endian IFD followed by its values, with offsets as if it lay at `at`.
fn table(at: usize, entries: &[(u16, Value)]) -> Vec<u8> {
    let mut rows = (entries.len() as u16).to_be_bytes().to_vec();
    let mut values = Vec::new();
    let values_at = at + 2 + 12 * entries.len() + 4;
    for (tag, value) in entries {
        let mut stored = value.bytes_in(ByteOrder::Big);
        rows.extend(tag.to_be_bytes());
        rows.extend(value.kind.0.to_be_bytes());
        rows.extend((value.count() as u32).to_be_bytes());
        if stored.len() > 4 {
            rows.extend(((values_at + values.len()) as u32).to_be_bytes());
            values.extend(stored);
        } else {
            stored.resize(4, 0);
            rows.extend(stored);
        }
    }
    [rows, vec![0; 4], values].concat()
}
