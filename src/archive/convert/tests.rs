use super::*;
use crate::archive::check::{Profile, check};
use crate::container::ByteOrder;
use crate::fixtures::*;

fn shot(orientation: u8, caption: &str) -> Vec<u8> {
    let file = bytes(&crate::samples::exif_jpeg(&scene(64, 48, 30), orientation, TAKEN, "").unwrap());
    edited(&file, &[set(Field::Caption, caption), set(Field::Keywords, "sea; gull"), set(Field::Gps, "51.5, -0.25")])
}

fn packed(files: &[Vec<u8>]) -> Conversion {
    let mut packer = Packer::default();
    files.iter().for_each(|file| packer.add(&open(file)).unwrap());
    packer.finish().unwrap()
}

#[track_caller]
fn assert_conforms(file: &[u8], profile: Profile) {
    let verdict = check(&open(file), None);
    assert_eq!((verdict.errors(), verdict.profiles.first()), (0, Some(&profile)), "{:?}", verdict.findings);
}

#[test]
fn photos_pack_into_a_conforming_burst_and_come_out_again() {
    let sources = [shot(1, "First"), shot(6, "Второй"), shot(2, "Mirrored")];
    let burst = bytes(&packed(&sources).bytes);
    assert_conforms(&burst, Profile::TiffEp);
    let photo = open(&burst);
    for (index, source) in sources.iter().enumerate() {
        let extracted = bytes(&extract(&photo, &photo.frames[index]).unwrap().bytes);
        for name in [Field::Caption, Field::Keywords, Field::Gps, Field::Taken] {
            assert_eq!(field(&burst, index, name), field(source, 0, name));
            assert_eq!(field(&extracted, 0, name), field(source, 0, name));
        }
        assert_alike(&picture(&burst, index), &picture(source, 0), 0.5);
        assert_alike(&picture(&extracted, 0), &picture(source, 0), 0.5);
    }
    assert!(contains(&burst, &sources[0][sources[0].len() - 200..]), "baseline JPEG data was compressed anew");
}

#[test]
fn what_cannot_be_carried_is_listed() {
    let note = camera().with_child(id::EXIF_IFD, exif_ifd().with(id::MAKER_NOTE, opaque(b"private words")));
    assert!(packed(&[exif_jpeg(note)]).losses.iter().any(|loss| loss.contains("MakerNote")));
}

#[test]
fn every_kind_of_file_packs_without_errors() {
    assert_conforms(&bytes(&packed(&variety()).bytes), Profile::TiffEp);
}

#[test]
fn nsk_files_conform_with_either_kind_of_data() {
    let source = shot(6, "東京の朝");
    let photo = open(&source);
    for data in [NskData::Keep, NskData::Uncompressed, NskData::Jpeg] {
        let file = bytes(&to_nsk(&photo, &photo.frames[0], "G/TEST", data).unwrap().bytes);
        assert_conforms(&file, Profile::Nsk);
        assert_eq!(field(&file, 0, Field::Caption), "東京の朝");
        assert!(!contains(&file, "東京"), "the text is not JIS");
        assert_alike(&picture(&file, 0), &picture(&source, 0), 3.0);
    }
    assert!(to_nsk(&photo, &photo.frames[0], "far too long an id", NskData::Keep).is_err());
}

#[test]
fn a_conversion_replaces_neither_a_source_nor_anything_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let (source, other) = (folder.path().join("source.tif"), folder.path().join("other.tif"));
    [&source, &other].iter().for_each(|path| std::fs::write(path, "kept").unwrap());
    let conversion = packed(&[tiff(ByteOrder::Big, &[rgb()])]);
    assert!(
        conversion.write(&source, &[&source], true).is_err() && conversion.write(&other, &[&source], false).is_err()
    );
    assert_eq!([&source, &other].map(|path| std::fs::read_to_string(path).unwrap()), ["kept"; 2]);
    conversion.write(&other, &[&source], true).unwrap();
    assert_conforms(&std::fs::read(other).unwrap(), Profile::TiffEp);
}
