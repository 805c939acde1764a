//! What the tests of copying, moving and renaming share: two folders of files, and a data folder.

mod clashes;
mod copying;
mod failures;
mod history;
mod moving;
#[cfg(unix)]
mod power_cuts;
mod undoing;

use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::edit::save::disk::Operation;
use crate::library::companions::{self, Reach};
use crate::library::transfer::{self, Kind, Plan, Report, Surroundings, undo};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{fs, io};

/// Contents by path, such as `in/a.jpg`.
type Files = BTreeMap<String, String>;

struct Place {
    _folder: tempfile::TempDir,
    root: PathBuf,
    reach: Reach,
}

impl Place {
    /// Each file holds the path that it has now.
    fn with(paths: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let place = Self { root: folder.path().canonicalize().unwrap(), _folder: folder, reach: Reach::WholeShot };
        for folder in place.folders() {
            fs::create_dir(folder).unwrap();
        }
        for path in paths {
            fs::write(place.path(path), path).unwrap();
        }
        place
    }

    fn folders(&self) -> [PathBuf; 2] {
        [self.path("in"), self.path("out")]
    }

    fn path(&self, path: &str) -> PathBuf {
        self.root.join(path)
    }

    fn files(&self) -> Files {
        let mut files = Files::new();
        for folder in ["in", "out"] {
            for entry in fs::read_dir(self.path(folder)).into_iter().flatten().flatten() {
                let contents = String::from_utf8_lossy(&fs::read(entry.path()).unwrap()).into_owned();
                files.insert(format!("{folder}/{}", entry.file_name().display()), contents);
            }
        }
        files
    }

    fn names(&self) -> Vec<String> {
        self.files().into_keys().collect()
    }

    fn shots(&self, photos: &[&str]) -> Vec<companions::Companions> {
        companions::gather(&photos.iter().map(|photo| self.path(photo)).collect::<Vec<_>>(), self.reach)
    }

    /// To the folder `out`.
    fn plan(&self, kind: Kind, photos: &[&str]) -> Plan {
        Plan::into_folder(kind, &self.shots(photos), &self.path("out"))
    }

    /// Each photo comes with its new stem.
    fn plan_rename(&self, names: &[(&str, &str)]) -> Plan {
        let photos: Vec<&str> = names.iter().map(|(photo, _)| *photo).collect();
        Plan::renaming(&self.shots(&photos), names.iter().map(|(_, stem)| Ok((*stem).to_owned())).collect())
    }

    fn plan_undo(&self) -> Plan {
        undo::plan(Some(&self.path("data"))).unwrap()
    }

    fn can_undo(&self) -> bool {
        undo::plan(Some(&self.path("data"))).is_ok()
    }

    fn surroundings(&self, disk: Disk) -> Surroundings {
        Surroundings { disk, data_folder: Some(self.path("data")), reach: self.reach }
    }

    fn run_on(&self, disk: Disk, plan: &Plan) -> Report {
        transfer::carry_out(plan, &self.surroundings(disk), &Progress::default(), || {}).unwrap()
    }

    /// It must go without a hitch.
    #[track_caller]
    fn run(&self, plan: &Plan) {
        assert_eq!(obstacles(plan), [""; 0]);
        let report = self.run_on(Disk::default(), plan);
        assert_eq!([causes(&report), report.warnings].concat(), [""; 0]);
    }
}

fn obstacles(plan: &Plan) -> Vec<String> {
    plan.shots.iter().filter_map(|shot| shot.obstacle.clone()).collect()
}

fn causes(report: &Report) -> Vec<String> {
    report.failures.iter().map(|failure| failure.why.clone()).collect()
}

/// Makes each folder a volume of its own.
fn on_two_volumes(operation: Operation) -> io::Result<()> {
    match operation {
        Operation::Rename { from, to } if from.parent() != to.parent() => Err(io::ErrorKind::CrossesDevices.into()),
        _ => Ok(()),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scenario {
    Move,
    MoveAcrossVolumes,
    Chain,
    Swap,
    ChangeOfCase,
}

const SCENARIOS: [Scenario; 5] =
    [Scenario::Move, Scenario::MoveAcrossVolumes, Scenario::Chain, Scenario::Swap, Scenario::ChangeOfCase];

impl Scenario {
    fn set_up(self) -> (Place, Plan) {
        let place = Place::with(&["in/a.jpg", "in/a.nef", "in/a.xmp", "in/b.jpg", "in/b.jpg.xmp"]);
        let plan = match self {
            Self::Move | Self::MoveAcrossVolumes => place.plan(Kind::Move, &["in/a.jpg", "in/b.jpg"]),
            Self::Chain => place.plan_rename(&[("in/a.jpg", "b"), ("in/b.jpg", "c")]),
            Self::Swap => place.plan_rename(&[("in/a.jpg", "b"), ("in/b.jpg", "a")]),
            Self::ChangeOfCase => place.plan_rename(&[("in/a.jpg", "A"), ("in/b.jpg", "B")]),
        };
        (place, plan)
    }

    fn volumes(self, operation: Operation) -> io::Result<()> {
        if self == Self::MoveAcrossVolumes { on_two_volumes(operation) } else { Ok(()) }
    }
}
