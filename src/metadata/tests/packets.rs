//! Fields that are read from XMP.

use crate::container::id;
use crate::metadata::{Field, xml};
use crate::testing::fixtures::*;

#[test]
fn copies_that_disagree_are_all_offered() {
    let exif = exif_segment(&[camera().with_text(id::IMAGE_DESCRIPTION, "From Exif")]);
    let copies = |caption: &str| {
        let photo = open(&jpeg_with(&[exif.clone(), xmp_segment(&packet("", &alt("dc:description", caption)))]));
        Vec::from_iter(
            photo.frames[0].fields.readings[&Field::Caption].conflict.iter().map(|copy| copy.values.concat()),
        )
    };
    assert_eq!(copies("From XMP"), ["From Exif", "From XMP"]);
    assert!(copies("From Exif").is_empty());
}

#[test]
fn xml_expands_no_entities_and_has_a_depth_limit() {
    let bomb = format!("<!DOCTYPE x [<!ENTITY a 'boom'>]>{}", packet("", &alt("dc:description", "&a;")));
    assert!(!field(&jpeg_with(&[xmp_segment(&bomb)]), 0, Field::Caption).contains("boom"));
    assert!(xml::parse(&("<a>".repeat(100_000) + &"</a>".repeat(100_000))).is_err());
}
