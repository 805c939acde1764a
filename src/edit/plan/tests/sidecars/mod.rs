//! What the tests of sidecars share.

mod copies;
mod owners;
mod reading;
mod saves;

use crate::container::{ByteOrder, id};
use crate::edit::copy::{IfItExists, save_copy};
use crate::edit::plan::Destination;
use crate::edit::save::{Journal, SaveOptions, Saver};
use crate::edit::{FrameEdit, Plan};
use crate::error::Result;
use crate::metadata::Field;
use crate::metadata::Field::Caption;
use crate::photo::Photo;
use crate::testing::fixtures::{TAKEN, alt, packet, sensor, set, tiff};
use std::fs;
use std::path::PathBuf;

/// Photos in a folder of their own, with a journal beside it.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, Vec<u8>)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.path("")).unwrap();
        for (name, bytes) in files {
            fs::write(folder.path(name), bytes).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("photos").join(name)
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn open(&self, name: &str) -> Photo {
        Photo::open(&self.path(name)).unwrap()
    }

    fn field(&self, name: &str, field: Field) -> String {
        self.open(name).frames[0].fields.get(field).join("; ")
    }

    fn saver(&self) -> Saver {
        Saver::new(Some(Journal::within(self.0.path())), SaveOptions::default())
    }

    fn save(&self, destination: Destination, name: &str, edit: FrameEdit) -> Plan {
        let plan = Plan::to(destination, &self.open(name), &[edit]).unwrap();
        self.saver().commit_one(&plan.transactions).unwrap();
        plan
    }

    fn caption(&self, name: &str, text: &str) {
        self.save(Destination::Photo, name, set(Caption, text));
    }

    fn copy(&self, from: &str, to: &str, edits: &[FrameEdit]) -> Result<()> {
        let photo = self.open(from);
        let plan = Plan::to(Destination::Copy, &photo, edits)?;
        save_copy(&photo, &plan, &self.path(to), IfItExists::Overwrite, &self.saver())
    }
}

fn raw() -> Vec<u8> {
    tiff(ByteOrder::Big, &[sensor("NIKON").with_text(id::DATE_TIME_ORIGINAL, TAKEN)])
}

/// Another program's, which does not say whose it is.
fn foreign_sidecar(caption: &str) -> Vec<u8> {
    packet("own:Exposure='+0.5'", &alt("dc:description", caption)).into_bytes()
}
