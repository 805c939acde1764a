//! Where a save puts its bytes, and what it leaves alone.

use super::*;

#[test]
fn annex_a_examples_open_upright_and_take_a_caption() {
    for is_jpeg in [false, true] {
        let file = annex_a(is_jpeg);
        let photo = open(&file);
        let entries = Vec::from_iter(photo.tiff().unwrap().ifds.iter().map(|ifd| ifd.entries.len()));
        assert_eq!(
            (photo.format, entries, photo.frames[0].upright_size()),
            (Format::TiffEp, vec![27, if is_jpeg { 19 } else { 15 }], (512, 752))
        );
        let saved = edited(&file, &[set(Caption, "A diner")]);
        assert_eq!(field(&saved, 0, Caption), "A diner");
        assert_alike(&picture(&saved, 0), &scene(752, 512, 60).turned(8), 2.0);
    }
}

#[test]
fn a_tiff_is_the_old_file_until_one_pointer_is_switched() {
    use crate::container::Phase;
    let file = edited(&burst(3), &[set(Caption, "First")]);
    let splices = plan(
        &file,
        &[
            FrameEdit { frame: Some(0), ..set(Caption, "Second") },
            FrameEdit { frame: Some(2), ..set(Caption, "Second") },
        ],
    )
    .transactions
    .remove(0)
    .splices;
    let captions = |phases: &[Phase]| {
        let applied = bytes(
            &Source::from(file.clone())
                .spliced(&Vec::from_iter(splices.iter().filter(|splice| phases.contains(&splice.phase)).cloned())),
        );
        [0, 1, 2].map(|frame| field(&applied, frame, Caption))
    };
    assert_eq!(captions(&[Phase::Prepare]), ["First"; 3]);
    assert_eq!(captions(&[Phase::Prepare, Phase::Switch]), ["Second", "First", "Second"]);
    assert!(
        matches!(Vec::from_iter(splices.iter().filter(|splice| splice.phase == Phase::Switch))[..], [pointer] if pointer.new.len() <= 4)
    );
}

#[test]
fn old_text_is_gone_and_its_space_is_reused() {
    for original in [burst(1), exif_jpeg(camera().with_text(id::IMAGE_DESCRIPTION, "Original caption"))] {
        let file = (1..=40).fold(original.clone(), |file, round| {
            edited(&file, &[set(Caption, &format!("round {round}. ").repeat(round))])
        });
        assert!(!contains(&file, "Original caption") && !contains(&file, "round 39."));
        // The caption and the history both grow at every save. Appending them each time would take over 60 KB.
        assert!(file.len() - original.len() < 20_000, "it grew by {}", file.len() - original.len());
    }
}

#[test]
fn bytes_that_two_entries_share_survive_an_edit_of_one() {
    let mut file =
        tiff(ByteOrder::Big, &[rgb().with_text(id::ARTIST, "Shared name").with_text(id::COPYRIGHT, "Placeholder")]);
    let row = |tag: u16| memchr::memmem::find(&file, &[&tag.to_be_bytes()[..], &[0, 2]].concat()).unwrap();
    let (artist, copyright) = (row(id::ARTIST), row(id::COPYRIGHT));
    file.copy_within(artist + 4..artist + 12, copyright + 4);
    assert_eq!(field(&edited(&file, &[set(Creator, "Another")]), 0, Copyright), "Shared name");
}

#[test]
fn a_jpegs_first_ifd_stays_where_it_is() {
    let saved = open(&edited(
        &exif_jpeg(camera()),
        &[set(Caption, "New"), set(Creator, "Someone"), set(Copyright, "Owner"), set(Gps, "1, 2")],
    ));
    assert_eq!(saved.tiff().unwrap().ifds[0].table.start, 8);
}

#[test]
fn offsets_that_span_an_edit_are_corrected() {
    let second = exif_jpeg(camera());
    let saved = edited(&multi_picture(&[exif_segment(&[camera()])], &second, 0x0002_0002), &[set(Caption, "New")]);
    let images = trailer::mp_images(&jpeg::Jpeg::parse(saved.clone().into()).unwrap());
    assert_eq!(
        (&saved[images[1].at as usize..], images[0].len, open(&saved).frames.len()),
        (&second[..], images[1].at, 2)
    );

    let (start, word) = (plain_jpeg().len() as u32, u32::to_be_bytes);
    let afcp = |start: u32| {
        [&b"AXS!\0\x01\0\x01\0\0\0\0TEXT"[..], &word(4), &word(start + 24), b"data", b"AXS!", &word(start), &word(0)]
            .concat()
    };
    let saved = edited(&[plain_jpeg(), afcp(start)].concat(), &[set(Caption, "New")]);
    assert!(saved.ends_with(&afcp((saved.len() - afcp(0).len()) as u32)));

    let with_preview = |offset: u32| {
        let note = [
            &b"OLYMP\0\x01\0\0\x02\0\x88\0\x04\0\0\0\x01"[..],
            &word(offset),
            b"\0\x89\0\x04\0\0\0\x01",
            &word(9),
            &word(0),
        ]
        .concat();
        exif_jpeg(camera().with_child(id::EXIF_IFD, exif_ifd().with(id::MAKER_NOTE, opaque(&note))))
    };
    let saved =
        edited(&[with_preview(with_preview(0).len() as u32 - 12), plain_jpeg()].concat(), &[set(Caption, "New")]);
    let photo = open(&saved);
    assert_eq!(
        saved[12 + photo.maker_note(&photo.frames[0]).unwrap().ifd().unwrap().preview().unwrap().start as usize..],
        plain_jpeg()
    );
}

#[test]
fn new_tags_never_land_where_a_cut_short_file_still_points() {
    let file = tiff(ByteOrder::Big, &[raster((10, 10), 1, &[8], &[&[9; 100]])]);
    let copy = |file: &[u8]| {
        let photo = open(file);
        Plan::to(Destination::Copy, &photo, &[set(Caption, "New")]).map(|plan| bytes(&plan.photo_bytes(&photo)))
    };
    let saved = copy(&file[..file.len() - 50]).unwrap();
    assert_eq!(saved[file.len() - 51..file.len()], [&[9][..], &[0; 50]].concat());
    let file = tiff(ByteOrder::Big, &[raster((1000, 1000), 1, &[8], &[&vec![9; 1_000_000]])]);
    assert!(copy(&file[..5000]).unwrap_err().to_string().contains("cut short"));
}

#[test]
fn a_classic_tiff_near_four_gigabytes_is_refused_whole() {
    let (head, megabyte) = (Source::from(tiff(ByteOrder::Big, &[rgb()])), Source::from(vec![0; 1 << 20]));
    let huge =
        Source::join([head].into_iter().chain(std::iter::repeat_n(megabyte, 4096))).slice(0, u64::from(u32::MAX) - 100);
    assert!(
        Plan::new(&Photo::from_source(huge).unwrap(), &[set(Caption, "New")]).unwrap_err().to_string().contains("4 GB")
    );
}
