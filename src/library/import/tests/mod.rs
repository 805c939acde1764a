//! What the tests of importing share: a card, with a job folder and a backup beside it.

#[cfg(unix)]
mod interruptions;
mod naming;
mod odd_files;
mod repeating;

use crate::container::{ByteOrder, id};
use crate::decode::Progress;
use crate::edit::save::{Disk, SaveOptions, Saver};
use crate::edit::template::{Line, Mode, Template};
use crate::edit::{FrameEdit, Plan};
use crate::library::import::{Order, Report, Trouble, import};
use crate::library::naming::Pattern;
use crate::metadata::Field;
use crate::photo::Photo;
use crate::testing::fixtures::{camera, exif_ifd, exif_jpeg, sensor, set, tiff};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

struct Place {
    home: tempfile::TempDir,
    order: Order,
}

impl Place {
    /// The order has a backup, and neither pattern nor template.
    fn with(files: &[(&str, Vec<u8>)]) -> Self {
        let home = tempfile::tempdir().unwrap();
        let order = Order {
            sources: vec![home.path().join("card")],
            destination: home.path().join("job"),
            backup: Some(home.path().join("backup")),
            ..Order::default()
        };
        let place = Self { home, order };
        place.fill_card(files);
        place
    }

    /// A raw file with its JPEG, and a later JPEG whose name comes first. They are numbered, and get a template.
    fn with_shoot() -> Self {
        let mut place = Self::with(&[("100/B.JPG", jpeg(9)), ("100/B.NEF", raw(9)), ("101/A.JPG", jpeg(30))]);
        place.name_by("{sequence}");
        place.use_template();
        place
    }

    fn name_by(&mut self, pattern: &str) {
        self.order.pattern = Some(Pattern::parse(pattern).unwrap());
    }

    fn use_template(&mut self) {
        // Applied twice, this would show.
        let line = Line { field: Field::Caption, text: "Desk {caption}.".into(), mode: Mode::Append };
        self.order.template = Some(Template { name: "Desk".into(), fields: vec![line] });
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    fn fill_card(&self, files: &[(&str, Vec<u8>)]) {
        for (name, bytes) in files {
            self.write(&format!("card/{name}"), bytes);
        }
    }

    fn change_card(&self, files: &[(&str, Vec<u8>)]) {
        fs::remove_dir_all(self.path("card")).unwrap();
        self.fill_card(files);
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn import(&self) -> Report {
        self.import_on(&Disk::default()).unwrap()
    }

    fn import_on(&self, disk: &Disk) -> crate::error::Result<Report> {
        import(&self.order, disk, &Progress::default(), &mut |_| {})
    }

    /// Every file within `folder` but the record, hidden or not, by its path from there.
    fn contents(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut contents = BTreeMap::new();
        add_contents(&self.path(folder), "", &mut contents);
        contents.remove(".cutline-imports");
        contents
    }

    fn names(&self, folder: &str) -> Vec<String> {
        self.contents(folder).into_keys().collect()
    }

    fn caption(&self, name: &str) -> String {
        Photo::open(&self.path(name)).unwrap().frames[0].fields.get(Field::Caption).concat()
    }

    fn edit(&self, name: &str, edits: &[FrameEdit]) {
        let plan = Plan::new(&Photo::open(&self.path(name)).unwrap(), edits).unwrap();
        Saver::new(None, SaveOptions::default()).commit_one(&plan.transactions).unwrap();
    }
}

fn add_contents(folder: &Path, prefix: &str, contents: &mut BTreeMap<String, Vec<u8>>) {
    for item in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = format!("{prefix}{}", item.file_name().display());
        if item.path().is_dir() {
            add_contents(&item.path(), &format!("{name}/"), contents);
        } else {
            contents.insert(name, fs::read(item.path()).unwrap());
        }
    }
}

fn troubles(report: &Report) -> Vec<Trouble> {
    report.notes.iter().map(|note| note.trouble).collect()
}

fn time(second: u8) -> String {
    format!("2024:05:06 07:08:{second:02}")
}

/// Taken at this second. All have the same picture.
pub(crate) fn jpeg(second: u8) -> Vec<u8> {
    exif_jpeg(camera().with_child(id::EXIF_IFD, exif_ifd().with_text(id::DATE_TIME_ORIGINAL, &time(second))))
}

fn raw(second: u8) -> Vec<u8> {
    let exif = exif_ifd().with_text(id::DATE_TIME_ORIGINAL, &time(second));
    tiff(ByteOrder::Big, &[sensor("NIKON").with_child(id::EXIF_IFD, exif)])
}
