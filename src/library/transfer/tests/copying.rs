//! One verified copy.

use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::edit::save::disk::Operation;
use crate::edit::save::tests::faults::{OneFailure, at_nth, disk_with, is_rename};
use crate::error::{Fault, Result};
use crate::library::transfer::copy::{Digest, copy_verified, digest};
use crate::photo::Stamp;
use crate::platform;
use std::fs;
use std::path::PathBuf;

const BYTES: &[u8] = b"the bytes of a photo";

struct Pair {
    folder: tempfile::TempDir,
    from: PathBuf,
    to: PathBuf,
}

impl Pair {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let from = folder.path().join("from.jpg");
        fs::write(&from, BYTES).unwrap();
        Self { from, to: folder.path().join("to.jpg"), folder }
    }

    fn copy_on(&self, disk: &Disk) -> Result<Digest> {
        copy_verified(disk, &self.from, &self.to, &Progress::default())
    }

    fn count_files(&self) -> usize {
        fs::read_dir(self.folder.path()).unwrap().count()
    }
}

#[test]
fn a_copy_has_the_bytes_and_the_time_of_its_source() {
    let pair = Pair::new();
    let long_ago = 1_000_000_000_000_000_000;
    fs::File::options().write(true).open(&pair.from).unwrap().set_modified(Stamp::time(long_ago)).unwrap();
    pair.copy_on(&Disk::default()).unwrap();
    assert_eq!(fs::read(&pair.to).unwrap(), BYTES);
    assert_eq!(Stamp::read(&pair.to).unwrap().modified, long_ago);
}

#[test]
fn a_digest_survives_being_written_in_hex() {
    let digest = digest(&Pair::new().from, &Progress::default()).unwrap();
    assert_eq!(Digest::from_hex(&digest.to_hex()), Some(digest));
}

#[test]
fn a_file_that_appears_during_the_copy_is_not_overwritten() {
    let pair = Pair::new();
    let to = pair.to.clone();
    let disk = disk_with(at_nth(1, is_rename, move || fs::write(&to, "another")));
    assert!(matches!(pair.copy_on(&disk), Err(Fault::Exists)));
    assert_eq!((fs::read(&pair.to).unwrap(), pair.count_files()), (b"another".to_vec(), 2));
}

#[test]
fn a_copy_that_reads_back_wrong_never_gets_its_name() {
    let pair = Pair::new();
    let disk = disk_with(|operation: Operation| match operation {
        Operation::SyncFile(file) => platform::write_all_at(file, b"!", 3),
        _ => Ok(()),
    });
    assert!(pair.copy_on(&disk).unwrap_err().to_string().contains("did not read back"));
    assert_eq!(pair.count_files(), 1);
}

#[test]
fn a_failure_at_any_operation_leaves_nothing_behind() {
    for nth in 1.. {
        let pair = Pair::new();
        let failure = OneFailure::at(nth);
        let outcome = pair.copy_on(&disk_with(failure.hook()));
        if !failure.has_happened() {
            assert!(nth > 4 && outcome.is_ok());
            break;
        }
        assert!(outcome.is_err() && pair.count_files() == 1, "operation {nth}");
    }
}

#[test]
fn a_cancelled_copy_leaves_nothing_behind() {
    let pair = Pair::new();
    let progress = Progress::default();
    progress.cancel();
    assert!(matches!(copy_verified(&Disk::default(), &pair.from, &pair.to, &progress), Err(Fault::Cancelled)));
    assert_eq!(pair.count_files(), 1);
}
