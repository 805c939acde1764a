//! Deliveries from files on disk, read back.

use crate::archive::check::check;
use crate::archive::convert::bare_colour_jpeg;
use crate::archive::convert::picture::uncompressed;
use crate::container::{ByteOrder, Value, id, jpeg};
use crate::decode::{Bitmap, Progress, icc};
use crate::edit::{Edit, FrameEdit};
use crate::fixtures::*;
use crate::format;
use crate::library::deliver::{Delivery, Options, Original, Outcome, Written};
use crate::library::query::Query;
use crate::metadata::Field;
use crate::metadata::language::Language;
use crate::photo::translations::Translations;
use crate::photo::{history, taken};
use std::fs;
use std::num::{NonZeroU32, NonZeroU64};

struct Shoot {
    home: tempfile::TempDir,
    originals: Vec<Original>,
}

impl Shoot {
    fn of(files: &[(&str, Vec<u8>)]) -> Self {
        let mut shoot = Self { home: tempfile::tempdir().unwrap(), originals: Vec::new() };
        for (name, bytes) in files {
            let path = shoot.home.path().join(name);
            fs::write(&path, bytes).unwrap();
            if !name.ends_with(".xmp") {
                shoot.originals.push(Original { path, charset: None });
            }
        }
        shoot
    }

    fn plan(&self, options: &Options) -> Delivery {
        let folder = self.home.path().join("out");
        Delivery::plan(&self.originals, &Query::default(), options, &folder, &Progress::default()).unwrap()
    }

    fn deliver(&self, options: &Options) -> Vec<Outcome> {
        self.plan(options).write(&Progress::default(), &|| ()).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.home.path().join("out")).into_iter().flatten();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn only_copy(&self, options: &Options) -> (Vec<u8>, Written) {
        let mut outcomes = self.deliver(options);
        assert_eq!(outcomes.len(), 1);
        let Outcome { to, result, .. } = outcomes.remove(0);
        let written = result.unwrap();
        (fs::read(to).unwrap(), written)
    }
}

fn delivered(file: Vec<u8>, options: &Options) -> Vec<u8> {
    Shoot::of(&[("a.jpg", file)]).only_copy(options).0
}

fn within_bytes(limit: u64) -> Options {
    Options { max_bytes: NonZeroU64::new(limit), ..Options::default() }
}

fn private() -> Options {
    Options { remove_location: true, remove_serials: true, ..Options::default() }
}

fn grainy_tiff() -> Vec<u8> {
    let mut bitmap = scene(400, 300, 90);
    for (index, pixel) in (0_u32..).zip(&mut bitmap.pixels) {
        pixel[1] ^= (index.wrapping_mul(index).wrapping_mul(2_654_435_761) >> 26) as u8;
    }
    tiff(ByteOrder::Little, &[uncompressed(&bitmap, 1 << 16)])
}

/// A maker's raw file whose only picture that can be decoded is this preview.
fn raw_with_preview(preview: &Bitmap) -> Vec<u8> {
    let stream = preview.to_jpeg(90).unwrap();
    let top = raster((preview.width, preview.height), 6, &[8; 3], &[&stream]).with_short(id::COMPRESSION, 7);
    let data = sensor("NIKON").with_short(id::COMPRESSION, 34713);
    let top =
        top.with(id::NEW_SUBFILE_TYPE, Value::long(1)).with_text(id::MAKE, "NIKON").with_child(id::SUB_IFDS, data);
    tiff(ByteOrder::Big, &[top])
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

#[test]
fn a_jpeg_that_needs_no_change_keeps_its_data_and_gains_a_profile() {
    let copy = delivered(exif_jpeg(camera()), &within_bytes(1_000_000));
    let data = |file: Vec<u8>| bytes(&bare_colour_jpeg(&file.into()).unwrap());
    let photo = open(&copy);
    assert!(icc::is_like_srgb(&photo.icc_profile(&photo.frames[0]).unwrap()));
    assert_eq!(data(copy), data(plain_jpeg()));
}

#[test]
fn a_quality_compresses_it_again() {
    let options = Options { quality: Some(50), ..Options::default() };
    assert_eq!(Shoot::of(&[("a.jpg", plain_jpeg())]).only_copy(&options).1.quality, Some(50));
}

#[test]
fn a_turned_picture_is_made_upright() {
    let source = exif_jpeg(camera().with_short(id::ORIENTATION, 6));
    let copy = delivered(source.clone(), &Options::default());
    assert_eq!(field(&copy, 0, Field::Orientation), "1");
    assert_alike(&picture(&copy, 0), &picture(&source, 0), 4.0);
}

#[test]
fn other_colours_become_srgb() {
    let source = jpeg_with(&[jpeg::segment(jpeg::APP2, &[jpeg::ICC.1, &[1, 1], &icc::adobe_rgb_profile().unwrap()])]);
    let (copy, written) = Shoot::of(&[("a.jpg", source.clone())]).only_copy(&Options::default());
    assert!(written.quality.is_some());
    assert_alike(&picture(&copy, 0), &picture(&source, 0), 4.0);
}

#[test]
fn transparency_goes_on_white() {
    let mut png = Vec::new();
    Bitmap::blank(16, 16).unwrap().write_png(&mut png).unwrap();
    assert_eq!(picture(&delivered(png, &Options::default()), 0).pixels[0], [255; 4]);
}

#[test]
fn the_longer_side_is_bounded() {
    let copy = delivered(grainy_tiff(), &Options { max_size: NonZeroU32::new(100), ..Options::default() });
    assert_eq!(open(&copy).frames[0].upright_size(), (100, 75));
}

#[test]
fn a_byte_limit_is_used_well_at_full_size() {
    let (copy, written) = Shoot::of(&[("a.tif", grainy_tiff())]).only_copy(&within_bytes(40_000));
    assert!((36_000..=40_000).contains(&copy.len()), "{}", copy.len());
    assert_eq!(written.width, 400);
}

#[test]
fn a_tight_limit_costs_pixels_before_it_ruins_the_quality() {
    let (copy, written) = Shoot::of(&[("a.tif", grainy_tiff())]).only_copy(&within_bytes(8_000));
    assert!((7_000..=8_000).contains(&copy.len()), "{}", copy.len());
    assert!(written.width < 400 && written.quality >= Some(60) && written.remarks[0].contains("made smaller"));
}

#[test]
fn an_impossible_limit_fails_and_leaves_no_file() {
    let shoot = Shoot::of(&[("a.tif", grainy_tiff())]);
    let fault = shoot.deliver(&within_bytes(900)).remove(0).result.err().unwrap();
    assert!(fault.to_string().contains("no usable picture fits"));
    assert_eq!(shoot.names(), [""; 0]);
}

#[test]
fn a_damaged_picture_fails_and_the_rest_go_on() {
    let mut cut_short = scene(200, 200, 9).to_jpeg(90).unwrap();
    cut_short.truncate(cut_short.len() / 2);
    let shoot = Shoot::of(&[("a.jpg", cut_short), ("b.jpg", b"words".to_vec()), ("c.jpg", plain_jpeg())]);
    assert_eq!(shoot.plan(&Options::default()).refusals.len(), 1);
    assert!(shoot.deliver(&Options::default()).remove(0).result.err().unwrap().to_string().contains("damaged"));
    assert_eq!(shoot.names(), ["c.jpg"]);
}

#[test]
fn two_photos_of_one_name_stop_everything() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg()), ("A.tif", grainy_tiff()), ("b.jpg", plain_jpeg())]);
    let delivery = shoot.plan(&Options::default());
    assert_eq!(delivery.clashes.len(), 1);
    assert!(delivery.write(&Progress::default(), &|| ()).is_err());
    assert_eq!(shoot.names(), [""; 0]);
}

fn clashes_with(occupants: &[&str]) -> usize {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg())]);
    fs::create_dir(shoot.home.path().join("out")).unwrap();
    for name in occupants {
        fs::write(shoot.home.path().join("out").join(name), "theirs").unwrap();
    }
    shoot.plan(&Options::default()).clashes.len()
}

#[test]
fn a_name_that_is_there_in_another_case_is_taken() {
    assert_eq!(clashes_with(&["A.JPG"]), 1);
}

#[test]
fn a_copy_does_not_inherit_a_sidecar_that_is_left_over() {
    assert_eq!([clashes_with(&["a.jpg.xmp"]), clashes_with(&["a.xmp"]), clashes_with(&["a.xmp", "a.nef"])], [1, 1, 0]);
}

#[test]
fn a_copy_that_cannot_be_written_is_named() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg()), ("b.jpg", plain_jpeg())]);
    let mut delivery = shoot.plan(&Options::default());
    delivery.items[1].to = shoot.home.path().join("out/missing/b.jpg");
    let outcomes = delivery.write(&Progress::default(), &|| ()).unwrap();
    assert!(outcomes[1].result.as_ref().is_err_and(|fault| fault.to_string().contains("b.jpg cannot be written")));
}

#[test]
fn a_file_that_appears_after_planning_is_not_overwritten() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg())]);
    let delivery = shoot.plan(&Options::default());
    fs::create_dir(shoot.home.path().join("out")).unwrap();
    fs::write(&delivery.items[0].to, "theirs").unwrap();
    assert!(delivery.write(&Progress::default(), &|| ()).unwrap()[0].result.is_err());
    assert_eq!(fs::read(&delivery.items[0].to).unwrap(), b"theirs");
}

#[test]
fn a_cancelled_delivery_begins_no_picture() {
    let progress = Progress::default();
    progress.cancel();
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg())]);
    assert!(shoot.plan(&Options::default()).write(&progress, &|| ()).unwrap().is_empty());
}

#[test]
fn each_frame_of_a_burst_is_delivered() {
    let shoot = Shoot::of(&[("a.tif", burst(2))]);
    assert!(shoot.deliver(&Options::default()).remove(0).result.unwrap().remarks[0].contains("2 frames"));
    assert_eq!(shoot.names(), ["a-1.jpg", "a-2.jpg"]);
}

#[test]
fn a_raw_file_and_its_jpeg_give_one_copy_with_the_words_of_both() {
    let sidecar = packet("", &alt("dc:description", "From the sidecar")).into_bytes();
    let jpeg = edited(&plain_jpeg(), &[set(Field::Credit, "Desk")]);
    let shoot = Shoot::of(&[("a.nef", raw_with_preview(&scene(16, 16, 0))), ("a.xmp", sidecar), ("a.jpg", jpeg)]);
    let (copy, _) = shoot.only_copy(&Options::default());
    assert_eq!(picture(&copy, 0), picture(&plain_jpeg(), 0));
    assert_eq!([Field::Caption, Field::Credit].map(|each| field(&copy, 0, each)), ["From the sidecar", "Desk"]);
}

#[test]
fn a_raw_files_preview_wins_over_a_small_jpeg_and_is_called_small() {
    let shoot = Shoot::of(&[("a.jpg", plain_jpeg()), ("a.nef", raw_with_preview(&scene(640, 480, 0)))]);
    let (_, written) = shoot.only_copy(&Options::default());
    assert_eq!(written.remarks, ["it gives only a small preview, of 640 × 480 pixels"]);
}
