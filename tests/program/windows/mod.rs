//! What only Windows does. `packaging/windows/build.sh` runs these under Wine.

mod names;
mod replacing;
mod sharing;

use crate::{Desk, PHOTO};
use std::fs;
use std::path::PathBuf;

const SET_CITY: [&str; 5] = ["cutline", "set", PHOTO, "--city", "Leith"];

impl Desk {
    fn city(&self, name: &str) -> serde_json::Value {
        self.info(name, 1)["fields"]["city"].clone()
    }

    fn add_photo(&self, name: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), self.file(PHOTO)).unwrap();
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn journal(&self) -> PathBuf {
        self.0.path().join(r"LOCALAPPDATA\Cutline\data\journal")
    }

    /// The journal's record of the one save so far.
    fn only_record(&self) -> PathBuf {
        fs::read_dir(self.journal().join("saves")).unwrap().next().unwrap().unwrap().path()
    }
}
