//! Deliveries from files on disk, read back.

mod fields;
mod files;
mod pictures;

use crate::archive::convert::picture::uncompressed;
use crate::container::ByteOrder;
use crate::decode::Progress;
use crate::library::deliver::{Delivery, Options, Original, Outcome, Written};
use crate::library::query::Query;
use crate::testing::fixtures::*;
use std::fs;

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

fn grainy_tiff() -> Vec<u8> {
    let mut bitmap = scene(400, 300, 90);
    for (index, pixel) in (0_u32..).zip(&mut bitmap.pixels) {
        pixel[1] ^= (index.wrapping_mul(index).wrapping_mul(2_654_435_761) >> 26) as u8;
    }
    tiff(ByteOrder::Little, &[uncompressed(&bitmap, 1 << 16)])
}
