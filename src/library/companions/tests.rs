use crate::library::companions::{Reach, gather, renamed};
use crate::testing::fixtures::packet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

fn folder_with(names: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in names.split(' ') {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, "").unwrap();
    }
    folder
}

/// Each shot as the names of its files.
fn gathered_in(folder: &TempDir, asked: &str, reach: Reach) -> Vec<String> {
    let asked: Vec<PathBuf> = asked.split(' ').map(|name| folder.path().join(name)).collect();
    let name = |path: &Path| path.file_name().unwrap().to_string_lossy().into_owned();
    gather(&asked, reach).iter().map(|shot| shot.files().map(name).collect::<Vec<_>>().join(" ")).collect()
}

fn gathered(names: &str, asked: &str) -> Vec<String> {
    gathered_in(&folder_with(names), asked, Reach::WholeShot)
}

#[test]
fn a_raw_file_brings_its_jpeg_and_both_their_sidecars() {
    let shots = gathered("a.NEF A.jpg a.xmp A.jpg.xmp a.NEF.pp3 a.WAV ab.xmp b.jpg", "a.NEF");
    assert_eq!(shots, ["A.jpg a.NEF A.jpg.xmp a.NEF.pp3 a.WAV a.xmp"]);
}

#[test]
fn shots_come_once_each_in_the_order_of_first_mention() {
    let shots = gathered("a.nef a.hif in/a.jpg b.jpg", "b.jpg a.nef in/a.jpg in/../a.hif b.jpg");
    assert_eq!(shots, ["b.jpg", "a.hif a.nef", "a.jpg"]);
}

#[test]
fn pictures_of_one_stem_without_a_raw_file_are_not_one_shot() {
    assert_eq!(gathered("a.jpg a.heic a.tif", "a.jpg a.heic a.tif"), ["a.jpg", "a.heic", "a.tif"]);
}

#[test]
fn a_tiff_is_no_part_of_a_shot_and_a_dng_is() {
    assert_eq!(
        gathered("a.nef a.dng a.jpg a.tif a.tif.mix.xml", "a.nef a.tif"),
        ["a.jpg a.dng a.nef", "a.tif a.tif.mix.xml"]
    );
}

#[test]
fn a_jpeg_beside_two_makers_raw_files_goes_with_neither() {
    assert_eq!(gathered("a.nef a.cr2 a.jpg", "a.jpg a.nef"), ["a.jpg", "a.nef"]);
}

#[test]
fn a_stem_may_hold_dots() {
    assert_eq!(gathered("a.1.nef a.1.jpg a.1.xmp a.2.jpg a.xmp", "a.1.jpg"), ["a.1.jpg a.1.nef a.1.xmp"]);
}

#[test]
fn parted_photos_take_only_their_own_sidecars() {
    let folder = folder_with("a.nef a.jpg a.xmp a.jpg.xmp a.wav");
    assert_eq!(gathered_in(&folder, "a.jpg", Reach::OwnSidecars), ["a.jpg a.jpg.xmp"]);
    assert_eq!(gathered_in(&folder, "a.nef", Reach::OwnSidecars), ["a.nef a.xmp"]);
}

#[test]
fn a_sidecar_that_two_photos_share_goes_only_with_both() {
    assert_eq!(gathered("a.nef a.cr2 a.xmp", "a.cr2"), ["a.cr2"]);
    assert_eq!(gathered("a.nef a.cr2 a.xmp", "a.nef a.cr2"), ["a.nef", "a.cr2 a.xmp"]);
}

#[test]
fn a_sidecar_goes_with_the_photo_that_it_names() {
    let folder = folder_with("a.nef a.cr2");
    std::fs::write(
        folder.path().join("a.xmp"),
        packet("xmlns:ps='http://ns.adobe.com/photoshop/1.0/' ps:SidecarForExtension='NEF'", ""),
    )
    .unwrap();
    assert_eq!(gathered_in(&folder, "a.cr2 a.nef", Reach::WholeShot), ["a.cr2", "a.nef a.xmp"]);
}

#[test]
fn a_film_goes_with_a_live_photo_and_not_with_a_raw_file() {
    assert_eq!(gathered("a.HEIC a.MOV a.AAE b.nef b.mov", "a.HEIC b.nef"), ["a.HEIC a.AAE a.MOV", "b.nef"]);
}

#[test]
fn a_missing_photo_comes_alone() {
    assert_eq!(gathered("a.nef a.xmp", "a.jpg gone/b.jpg"), ["a.jpg", "b.jpg"]);
}

#[test]
fn a_new_name_keeps_every_ending() {
    for (old, stem, new) in [
        ("in/a.NEF.xmp", "a", "new.NEF.xmp"),
        ("É.1.JPG", "é.1", "new.JPG"),
        ("a.tif.mix.xml", "a", "new.tif.mix.xml"),
        ("scan", "scan", "new"),
    ] {
        assert_eq!(renamed(Path::new(old), OsStr::new(stem), "new"), new);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf8_are_told_apart() {
    use std::os::unix::ffi::OsStrExt;

    let folder = tempfile::tempdir().unwrap();
    let paths = [b"\xe9.jpg", b"\xe9.nef", b"\xe8.jpg"].map(|name| folder.path().join(OsStr::from_bytes(name)));
    for path in &paths {
        std::fs::write(path, "").unwrap();
    }
    assert_eq!(gather(&paths[1..2], Reach::WholeShot)[0].photos, paths[..2]);
    assert_eq!(renamed(&paths[1], OsStr::from_bytes(b"\xe9"), "new"), "new.nef");
}
