//! Finds the shots that cannot have their new names: because a name is taken, or because it would tie the shot to a
//! stranger's raw file or sidecar.
//!
//! Names that differ only in case or in how an accent is encoded count as one, as they do on cards, Windows and macOS.

use crate::error::name_of;
use crate::library::companions::{self, Kinship};
use crate::library::transfer::plan::{FileMove, Kind, PlannedShot};
use crate::metadata::text::composed;
use crate::photo::Photo;
use crate::photo::capture::Capture;
use crate::platform::folder_of;
use std::collections::{HashMap, HashSet, VecDeque};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

/// Sets the obstacle of each shot that clashes, and says which shots each of the others waits for.
pub(super) fn find(kind: Kind, shots: &mut [PlannedShot]) {
    let claims = Claims::of(kind, shots);
    let mut to_check: VecDeque<usize> = (0..shots.len()).collect();
    while let Some(index) = to_check.pop_front() {
        if !shots[index].goes() {
            continue;
        }
        match claims.check(index, shots) {
            Ok(waits_for) => shots[index].waits_for = waits_for,
            Err(clash) => {
                shots[index].obstacle = Some(clash);
                // It stays, and so is in the way of those that counted on its leaving.
                to_check.extend(claims.arriving_in_place_of(&shots[index]));
            }
        }
    }
}

/// A folder, whatever its spelling, and a stem in it. Only files of one spot can clash.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Spot {
    folder: PathBuf,
    stem: String,
}

/// A file that has a name now.
struct Resident {
    path: PathBuf,
    /// The shot that would take it away.
    shot: Option<usize>,
}

/// A file of the plan that wants a name.
struct Arrival {
    shot: usize,
    from: PathBuf,
    to: PathBuf,
}

#[derive(Default)]
struct Claims {
    /// An undo restores what was there before, however alike the names were.
    is_undo: bool,
    real_folders: HashMap<PathBuf, PathBuf>,
    residents: HashMap<Spot, Vec<Resident>>,
    arrivals: HashMap<Spot, Vec<Arrival>>,
}

impl Claims {
    fn of(kind: Kind, shots: &[PlannedShot]) -> Self {
        let mut claims = Self { is_undo: matches!(kind, Kind::Undo { .. }), ..Self::default() };
        for file in shots.iter().flat_map(|shot| &shot.files) {
            for folder in [folder_of(&file.from), folder_of(&file.to)] {
                let real = || crate::platform::real_path(folder).unwrap_or_else(|_| folder.to_owned());
                claims.real_folders.entry(folder.to_owned()).or_insert_with(real);
            }
        }

        let mut leaving = HashMap::new();
        for (index, shot) in shots.iter().enumerate().filter(|(_, shot)| shot.goes()) {
            for file in &shot.files {
                let arrival = Arrival { shot: index, from: claims.real(&file.from), to: claims.real(&file.to) };
                if kind != Kind::Copy {
                    leaving.insert(arrival.from.clone(), index);
                }
                claims.arrivals.entry(spot_of(&arrival.to)).or_default().push(arrival);
            }
        }

        // Where a folder cannot be listed, the rename itself still refuses a name that is taken.
        let folders: HashSet<&PathBuf> = claims.arrivals.keys().map(|spot| &spot.folder).collect();
        for entry in folders.into_iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten() {
            let path = entry.path();
            let resident = Resident { shot: leaving.get(&path).copied(), path };
            claims.residents.entry(spot_of(&resident.path)).or_default().push(resident);
        }
        claims
    }

    fn real(&self, path: &Path) -> PathBuf {
        self.real_folders[folder_of(path)].join(path.file_name().unwrap_or_default())
    }

    fn arriving_in_place_of(&self, shot: &PlannedShot) -> Vec<usize> {
        let spots = shot.files.iter().map(|file| spot_of(&self.real(&file.from)));
        spots.filter_map(|spot| self.arrivals.get(&spot)).flatten().map(|arrival| arrival.shot).collect()
    }

    /// The shots that this one waits for, or its clash.
    fn check(&self, index: usize, shots: &[PlannedShot]) -> Result<Vec<usize>, String> {
        let mut waits_for = Vec::new();
        for file in &shots[index].files {
            let arrival = Arrival { shot: index, from: self.real(&file.from), to: self.real(&file.to) };
            self.check_against_residents(&arrival, shots, &mut waits_for)?;
            self.check_against_arrivals(&arrival, shots)?;
        }
        waits_for.sort_unstable();
        waits_for.dedup();
        Ok(waits_for)
    }

    fn check_against_residents(
        &self,
        arrival: &Arrival,
        shots: &[PlannedShot],
        waits_for: &mut Vec<usize>,
    ) -> Result<(), String> {
        let to = &arrival.to;
        let Some(residents) = self.residents.get(&spot_of(to)) else { return Ok(()) };
        let stays = |resident: &&Resident| resident.shot.is_none_or(|shot| !shots[shot].goes());

        for resident in residents.iter().filter(|resident| !stays(resident)) {
            if is_alike(to, &resident.path) || are_tied(to, &resident.path) {
                waits_for.extend(resident.shot);
            }
        }
        if let Some(Resident { path, .. }) = residents.iter().filter(stays).find(|other| self.collide(to, &other.path))
        {
            let remark = if path == to { "" } else { ", and many disks take the two names for one" };
            return Err(format!("{} exists already{remark}", name_of(path)));
        }

        let stranger = residents.iter().filter(stays).find(|other| self.ties_anew(arrival, &other.path, &other.path));
        let lead = shots[arrival.shot].lead();
        match stranger {
            Some(stranger) if !residents.iter().filter(stays).any(|other| is_same_exposure(lead, &other.path)) => Err(
                format!("{} would be taken to belong with {}, which is there", name_of(to), name_of(&stranger.path)),
            ),
            _ => Ok(()),
        }
    }

    /// Of two that want one name, the earlier gets it.
    fn check_against_arrivals(&self, arrival: &Arrival, shots: &[PlannedShot]) -> Result<(), String> {
        let to = &arrival.to;
        for other in self.arrivals.get(&spot_of(to)).into_iter().flatten() {
            if other.from == arrival.from {
                break;
            }
            if !shots[other.shot].goes() {
                continue;
            }
            if self.collide(to, &other.to) {
                return Err(format!("{} would be named {} too", name_of(&other.from), name_of(&other.to)));
            }
            if other.shot != arrival.shot && self.ties_anew(arrival, &other.from, &other.to) {
                return Err(format!("{} would be taken to belong with {}", name_of(to), name_of(&other.to)));
            }
        }
        Ok(())
    }

    fn collide(&self, one: &Path, other: &Path) -> bool {
        if self.is_undo { one == other } else { is_alike(one, other) }
    }

    /// Whether `arrival` would be tied to a file that it is not tied to now.
    fn ties_anew(&self, arrival: &Arrival, other_now: &Path, other_then: &Path) -> bool {
        !self.is_undo && are_tied(&arrival.to, other_then) && !are_tied(&arrival.from, other_now)
    }
}

fn folded(name: &OsStr) -> String {
    composed(&name.to_string_lossy()).to_lowercase()
}

fn spot_of(path: &Path) -> Spot {
    let name = Path::new(path.file_name().unwrap_or_default());
    let base = companions::sidecar_base(name).map_or(name, Path::new);
    let stem = if companions::has_photo_ending(base) { base.file_stem().unwrap_or_default() } else { base.as_os_str() };
    Spot { folder: folder_of(path).to_owned(), stem: folded(stem) }
}

fn is_alike(one: &Path, other: &Path) -> bool {
    one.file_name().map(folded) == other.file_name().map(folded)
}

/// Whether their names make two files a raw file and its JPEG, or a photo and its sidecar.
fn are_tied(one: &Path, other: &Path) -> bool {
    if folder_of(one) != folder_of(other) {
        return false;
    }
    if let (Some(one), Some(other)) = (Kinship::of(one), Kinship::of(other)) {
        return !companions::shots([&one, &other].into_iter().enumerate()).is_empty();
    }
    is_sidecar_of(one, other) || is_sidecar_of(other, one)
}

fn is_sidecar_of(sidecar: &Path, photo: &Path) -> bool {
    let base = sidecar.file_name().and_then(|name| companions::sidecar_base(Path::new(name))).map(folded);
    companions::has_photo_ending(photo)
        && [photo.file_name(), photo.file_stem()].map(|name| name.map(folded)).contains(&base)
}

/// A JPEG may go back to its own raw file. A burst has several exposures a second, so a time in whole seconds counts
/// only together with a name that the photo has already.
fn is_same_exposure(photo: &FileMove, other: &Path) -> bool {
    let keeps_name = is_alike(&photo.from, &photo.to);
    let exposure = |path: &Path| {
        let photo = Photo::open(path).ok()?;
        let capture = Capture::of(&photo, photo.frames.first()?);
        if !keeps_name && !capture.has_subseconds {
            return None;
        }
        Some((capture.time?, capture.camera))
    };
    let is_photo = companions::has_photo_ending(other) && other.is_file();
    is_photo && exposure(&photo.from).is_some_and(|own| exposure(other) == Some(own))
}
