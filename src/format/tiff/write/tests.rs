//! Which kinds of TIFF take a save, and which need a sidecar.

use crate::container::build::NewIfd;
use crate::container::{ByteOrder, Tiff, Value, id};
use crate::edit::{FrameEdit, Plan};
use crate::error::Fault;
use crate::metadata::Field;
use crate::testing::fixtures::*;

const GDAL_NOTES: &str =
    "GDAL_STRUCTURAL_METADATA_SIZE=000054 bytes\nLAYOUT=IFDS_BEFORE_DATA\nKNOWN_INCOMPATIBLE_EDITION=";

/// Why the edit needs a sidecar, or none if the file takes it.
fn objection_to(file: &[u8], edit: FrameEdit) -> Option<String> {
    match Plan::new(&open(file), &[edit]) {
        Ok(_) => None,
        Err(Fault::NeedsSidecar(why)) => Some(why),
        Err(other) => panic!("{other}"),
    }
}

fn objection(file: &[u8]) -> Option<String> {
    objection_to(file, set(Field::Copyright, "Owner"))
}

/// A file of `head` behind the header, then the IFDs, then 16 by 16 grey pixels that all of them show.
/// Each IFD has the numbers given for it besides those of a tiled picture.
fn ifds_first(head: &[u8], ifds: &[&[(u16, u32)]]) -> Vec<u8> {
    const PIXELS_AT: u32 = 1024;
    let picture = [(256, 16), (257, 16), (258, 8), (262, 1), (322, 16), (323, 16), (324, PIXELS_AT), (325, 256)];

    let mut file = [b"II*\0\0\0\0\0", head].concat();
    let mut link_at = 4;
    for extra in ifds {
        file.resize(file.len().next_multiple_of(2), 0);
        let table_at = file.len() as u32;
        file[link_at..link_at + 4].copy_from_slice(&table_at.to_le_bytes());

        let mut rows = [&picture[..], extra].concat();
        rows.sort();
        file.extend((rows.len() as u16).to_le_bytes());
        for (tag, number) in rows {
            file.extend(tag.to_le_bytes());
            file.extend([4, 0, 1, 0, 0, 0]);
            file.extend(number.to_le_bytes());
        }
        link_at = file.len();
        file.extend([0; 4]);
    }
    file.resize(PIXELS_AT as usize, 0);
    file.extend([128; 256]);
    file
}

/// Five images, each behind its IFD.
fn stack(description: &str) -> Vec<u8> {
    let image = raster((32, 32), 1, &[8], &[&[7; 1024]]).with_text(id::IMAGE_DESCRIPTION, description);
    tiff(ByteOrder::Little, &vec![image; 5])
}

#[test]
fn an_ndpi_slide_needs_a_sidecar() {
    assert!(objection(&ifds_first(&[0; 4], &[&[(65420, 1)]])).unwrap().contains("NDPI"));
}

#[test]
fn an_ordinary_tiff_that_kept_an_ndpi_tag_is_saved() {
    assert_eq!(objection(&tiff(ByteOrder::Little, &[rgb().with(65420, Value::long(1))])), None);
}

#[test]
fn a_micro_manager_stack_needs_a_sidecar() {
    let head = [54_773_648, 900].map(u32::to_le_bytes).concat();
    assert!(objection(&ifds_first(&head, &[&[], &[]])).unwrap().contains("Micro-Manager"));
}

#[test]
fn a_geotiff_that_gdal_declares_cloud_optimised_needs_a_sidecar() {
    let file = ifds_first(format!("{GDAL_NOTES}NO\n ").as_bytes(), &[&[]]);
    assert!(objection(&file).unwrap().contains("cloud-optimised"));
}

#[test]
fn a_geotiff_whose_layout_gdal_has_given_up_is_saved() {
    assert_eq!(objection(&ifds_first(format!("{GDAL_NOTES}YES\n").as_bytes(), &[&[]])), None);
}

#[test]
fn a_geotiff_with_its_overviews_in_front_needs_a_sidecar() {
    let file = ifds_first(&[], &[&[(34735, 1)], &[(id::NEW_SUBFILE_TYPE, 1)]]);
    assert!(objection(&file).unwrap().contains("cloud-optimised"));
}

#[test]
fn a_plain_tiled_geotiff_is_saved() {
    assert_eq!(objection(&ifds_first(&[], &[&[(34735, 1)]])), None);
}

#[test]
fn an_early_scanimage_stack_needs_a_sidecar() {
    assert!(objection(&stack("state.configPath=''")).unwrap().contains("ScanImage"));
}

#[test]
fn an_imagej_stack_with_tags_between_its_images_needs_a_sidecar_only_if_they_move() {
    let file = stack("ImageJ=1.54\nimages=5\n");
    assert!(objection(&file).unwrap().contains("ImageJ"));
    assert_eq!(objection_to(&file, FrameEdit { frame: Some(0), ..set(Field::Copyright, "Owner") }), None);
}

#[test]
fn images_that_follow_the_only_ifd_of_an_imagej_stack_keep_their_place() {
    let first: NewIfd =
        raster((8, 8), 1, &[8], &[&[7; 64]]).with_text(id::IMAGE_DESCRIPTION, "ImageJ=1.54\nimages=3\n");
    let file = [tiff(ByteOrder::Big, &[first]), vec![0; 64], vec![9; 64]].concat();
    let start = Tiff::parse(file.clone().into()).unwrap().uint(0, id::STRIP_OFFSETS).unwrap() as usize;

    let saved = edited(&file, &[set(Field::Copyright, "Owner")]);
    assert_eq!(saved[start..file.len()], file[start..]);
}
