//! Records of files that are built for the purpose.

mod capture;
mod picture;
mod profile;

use crate::archive::mix::{ArchiveProfile, Node, Record, record, sha256, verify_fixity};
use crate::container::id;
use crate::metadata::Field;
use crate::photo::Photo;
use crate::testing::fixtures::*;

fn record_with(file: &[u8], profile: &ArchiveProfile) -> Record {
    let photo = Photo { path: "scans/plate.tif".into(), ..open(file) };
    record(&photo, &photo.frames[0], profile).unwrap()
}

fn record_of(file: &[u8]) -> Record {
    record_with(file, &ArchiveProfile::default())
}

/// The texts of all elements of this name, with commas between. A rational reads `1/2`.
fn said(record: &Record, name: &str) -> String {
    fn collect(node: &Node, name: &str, texts: &mut Vec<String>) {
        match &node.children[..] {
            [] if node.name == name => texts.push(node.text.clone()),
            [above, below] if node.name == name => texts.push(format!("{}/{}", above.text, below.text)),
            children => {
                for child in children {
                    collect(child, name, texts);
                }
            }
        }
    }
    let mut texts = Vec::new();
    collect(&record.root, name, &mut texts);
    texts.join(",")
}

#[test]
fn a_users_text_stays_text() {
    let profile = ArchiveProfile { producer: "Smith & <Sons>".into(), ..Default::default() };
    assert!(record_with(&plain_jpeg(), &profile).to_xml().contains("imageProducer>Smith &amp; &lt;Sons&gt;<"));
}

#[test]
fn a_save_is_a_step_whose_source_is_the_file() {
    let record = record_of(&edited(&annex_a(true), &[set(Field::Caption, "New")]));
    assert_eq!(said(&record, "processingSoftwareName"), "Cutline");
    assert_eq!(said(&record, "sourceData"), "plate.tif");
    assert!(!record.missing().contains(&"dateTimeProcessed"));
}

#[test]
fn a_conversion_is_not_its_own_source() {
    let history = "[2026-05-31T14:30:00+01:00 Cutline 0.1.0: converted from JPEG]";
    let record = record_of(&exif_jpeg(camera().with_text(id::IMAGE_HISTORY, history)));
    assert!(said(&record, "sourceData").is_empty() && record.missing().contains(&"sourceData"));
}

#[test]
fn another_programs_step_lacks_its_time_and_source() {
    let record = record_of(&exif_jpeg(camera().with_text(id::IMAGE_HISTORY, "Sharpened")));
    assert_eq!(said(&record, "processingActions"), "Sharpened");
    assert!(record.missing().ends_with(&["dateTimeProcessed", "sourceData"]));
}

#[test]
fn fixity_notices_one_changed_byte() {
    assert!(sha256(&b"abc".to_vec().into()).unwrap().starts_with("ba7816bf8f01cfea"));
    let mut file = burst(1);
    let xml = record_of(&file).to_xml();
    verify_fixity(&file.clone().into(), xml.as_bytes()).unwrap();
    file[100] ^= 1;
    assert!(verify_fixity(&file.into(), xml.as_bytes()).unwrap_err().to_string().contains("has changed"));
}

#[test]
fn cr3_raf_rw2_and_orf_are_described_by_their_sensor_data() {
    for file in crate::format::raw::fixtures::variety() {
        let record = record_of(&file);
        let facts = ["imageWidth", "imageHeight", "bitsPerSampleValue", "colorSpace"].map(|name| said(&record, name));
        assert_eq!(facts, ["600", "400", "14", "CFA"]);
    }
}
