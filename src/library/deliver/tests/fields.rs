//! The metadata that a copy has, and what is left out.

use crate::archive::check::check;
use crate::container::{ByteOrder, id};
use crate::edit::{Edit, FrameEdit};
use crate::format;
use crate::library::deliver::Options;
use crate::library::deliver::tests::delivered;
use crate::metadata::Field;
use crate::metadata::language::Language;
use crate::photo::translations::Translations;
use crate::photo::{history, taken};
use crate::testing::fixtures::*;

fn private() -> Options {
    Options { remove_location: true, remove_serials: true, ..Options::default() }
}

#[test]
fn every_kind_of_file_gives_a_conforming_jpeg_with_its_caption() {
    let png = format::png::fixtures::png_with(&[]);
    let jpeg_xl = format::jxl::fixtures::plain();
    for file in [plain_jpeg(), exif_jpeg(camera()), tiff(ByteOrder::Big, &[rgb()]), burst(1), nsk(), png, jpeg_xl] {
        let copy = delivered(edited(&file, &[set(Field::Caption, "Harbour")]), &Options::default());
        assert_eq!(field(&copy, 0, Field::Caption), "Harbour");
        assert_eq!(check(&open(&copy), None).errors(), 0);
    }
}

#[test]
fn a_field_is_in_exif_iim_and_xmp() {
    let source = exif_jpeg(camera().with_text(id::IMAGE_DESCRIPTION, "Harbour at dusk"));
    let copy = delivered(source, &Options::default());
    assert_eq!(memchr::memmem::find_iter(&copy, "Harbour at dusk").count(), 3);
}

#[test]
fn every_field_comes_along() {
    let mut edits = vec![set(Field::Rating, "4"), set(Field::Gps, "51.5, -0.1"), set(Field::Taken, "1952-06")];
    edits.extend(Field::all().filter(|field| field.is_text()).map(|field| set(field, "5")));
    let source = edited(&plain_jpeg(), &edits);
    let copy = delivered(source.clone(), &Options::default());
    for each in Field::all().filter(|field| *field != Field::Orientation) {
        assert_eq!(field(&copy, 0, each), field(&source, 0, each), "{each:?}");
    }
}

#[test]
fn translations_come_along() {
    let language = Language::of("de");
    let translation = Edit::Translate { field: Field::Caption, language, values: vec!["Hafen".into()] };
    let source = edited(&plain_jpeg(), &[set(Field::Caption, "Harbour"), FrameEdit::everywhere(translation)]);
    let copy = open(&delivered(source, &Options::default()));
    assert_eq!(Translations::read(&copy.frames[0].blocks).get(&Language::of("de"), Field::Caption).unwrap(), "Hafen");
}

#[test]
fn the_cameras_facts_and_the_zone_come_along() {
    let exif = exif_ifd().with_text(id::OFFSET_TIME_ORIGINAL, "+05:30").with_text(id::LENS_MODEL, "50 mm");
    let copy = open(&delivered(exif_jpeg(camera().with_child(id::EXIF_IFD, exif)), &Options::default()));
    let frame = &copy.frames[0];
    assert_eq!([id::MAKE, id::LENS_MODEL].map(|tag| copy.text(frame, tag).unwrap()), ["Example", "50 mm"]);
    assert_eq!(taken::zone(&copy, frame).unwrap().to_string(), "+05:30");
}

#[test]
fn neither_history_nor_thumbnail_comes_along() {
    let source = jpeg_with(&[exif_segment(&[camera(), thumbnail_ifd(plain_jpeg())])]);
    let copy = open(&delivered(edited(&source, &[set(Field::Caption, "Harbour")]), &Options::default()));
    assert_eq!(history::text(&copy, &copy.frames[0]), "");
    assert_eq!(copy.frames[0].renditions.len(), 1);
}

#[test]
fn location_and_serials_stay_unless_they_are_left_out() {
    let exif = exif_ifd().with_text(id::BODY_SERIAL_NUMBER, "SN-4711");
    let namespaces =
        "xmlns:aux='http://ns.adobe.com/exif/1.0/aux/' xmlns:e='http://iptc.org/std/Iptc4xmpExt/2008-02-29/'";
    let xmp = packet(&format!("{namespaces} aux:SerialNumber='SN-4712'"), "<e:LocationShown>Lisbon</e:LocationShown>");
    let top = camera().with_child(id::EXIF_IFD, exif).with_child(id::GPS_IFD, gps_ifd());
    let source = edited(&jpeg_with(&[exif_segment(&[top]), xmp_segment(&xmp)]), &[set(Field::City, "Porto")]);

    let open_copy = delivered(source.clone(), &Options::default());
    let private_copy = delivered(source, &private());
    for secret in ["SN-4711", "SN-4712", "Lisbon", "Porto"] {
        assert!(contains(&open_copy, secret) && !contains(&private_copy, secret), "{secret}");
    }
    assert_ne!(field(&open_copy, 0, Field::Gps), "");
    assert_eq!(field(&private_copy, 0, Field::Gps), "");
}

#[test]
fn faces_stay_only_where_the_pixels_keep_their_places() {
    let regions = "<r:Regions xmlns:r='http://www.metadataworkinggroup.com/schemas/regions/' rdf:parseType='Resource'>\
        <r:RegionList><rdf:Bag><rdf:li r:Name='Robin'/></rdf:Bag></r:RegionList></r:Regions>";
    let upright = jpeg_with(&[xmp_segment(&packet("", regions))]);
    let turned = edited(&upright, &[set(Field::Orientation, "3")]);
    assert_eq!(open(&delivered(upright, &Options::default())).frames[0].regions().len(), 1);
    assert!(!contains(&delivered(turned, &Options::default()), "Robin"));
}
