//! Sorts photos and groups their bursts. It works on a copy of what it needs, so that a worker can do it.

use crate::app::state::file::PhotoFile;
use crate::app::state::settings::Sort;
use crate::library::bursts;
use crate::library::summary::Summary;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;

/// All that an order follows from, besides what has been read of the files.
#[derive(Clone, PartialEq)]
pub(crate) struct Basis {
    /// Each photo's leading file.
    pub leads: Vec<usize>,
    pub names_revision: u64,
    pub sort: Sort,
    pub burst_gap_seconds: f64,
}

/// A photo, by its leading file. Those of one burst share their group.
#[derive(Clone, Copy)]
pub(crate) struct Grouped {
    pub lead: usize,
    pub group: usize,
}

/// Every photo, with each burst's together in shooting order.
pub(crate) struct Sorted {
    pub basis: Basis,
    pub captures_revision: u64,
    pub photos: Vec<Grouped>,
}

struct Lead {
    file: usize,
    sort_key: Arc<[u8]>,
    reading: Option<LeadReading>,
}

struct LeadReading {
    path: Arc<Path>,
    summary: Arc<Summary>,
}

pub(crate) struct Unsorted {
    basis: Basis,
    captures_revision: u64,
    leads: Vec<Lead>,
}

impl Unsorted {
    pub(crate) fn new(files: &[PhotoFile], basis: Basis, captures_revision: u64) -> Self {
        let mut leads = Vec::with_capacity(basis.leads.len());
        for &index in &basis.leads {
            let file = &files[index];
            let reading = match &file.reading {
                Some(Ok(summary)) => Some(LeadReading { path: file.path.clone(), summary: summary.clone() }),
                _ => None,
            };
            leads.push(Lead { file: index, sort_key: file.sort_key.clone(), reading });
        }
        Self { basis, captures_revision, leads }
    }

    pub(crate) fn sort(&self) -> Sorted {
        let mut leads: Vec<&Lead> = self.leads.iter().collect();
        leads.sort_by(|one, other| one.sort_key.cmp(&other.sort_key));
        if self.basis.sort == Sort::CaptureTime {
            leads.sort_by_cached_key(|lead| {
                let time = lead.reading.as_ref().and_then(|reading| reading.summary.frames.first()?.capture.earliest);
                (time.is_none(), time)
            });
        }
        let photos = group_bursts(&leads, self.basis.burst_gap_seconds);
        Sorted { basis: self.basis.clone(), captures_revision: self.captures_revision, photos }
    }
}

/// A burst takes the place of its earliest-sorted file. It lies in one folder, so a copy elsewhere is no frame of it.
fn group_bursts(sorted: &[&Lead], gap_seconds: f64) -> Vec<Grouped> {
    let mut photos: Vec<Grouped> =
        sorted.iter().enumerate().map(|(group, lead)| Grouped { lead: lead.file, group }).collect();
    let mut places_in_burst = vec![0; sorted.len()];
    for places in places_by_folder(sorted).into_values() {
        let shots: Vec<_> = places.iter().map(|&place| single_shot(sorted[place])).collect();
        for burst in bursts::find(&shots, gap_seconds) {
            let first_place = burst.members.iter().map(|&member| places[member]).min().unwrap_or(0);
            for (place_in_burst, &member) in burst.members.iter().enumerate() {
                photos[places[member]].group = first_place;
                places_in_burst[places[member]] = place_in_burst;
            }
        }
    }

    let mut places: Vec<usize> = (0..sorted.len()).collect();
    places.sort_by_key(|&place| (photos[place].group, places_in_burst[place]));
    places.into_iter().map(|place| photos[place]).collect()
}

/// Of the files that have been read.
fn places_by_folder<'a>(sorted: &[&'a Lead]) -> HashMap<&'a OsStr, Vec<usize>> {
    let mut read = Vec::new();
    for (place, &lead) in sorted.iter().enumerate() {
        if let Some(reading) = &lead.reading {
            read.push((reading.path.parent().map(Path::as_os_str).unwrap_or_default(), place));
        }
    }

    let mut by_folder: HashMap<&OsStr, Vec<usize>> = HashMap::new();
    for run in read.chunk_by(|(folder, _), (next, _)| folder == next) {
        by_folder.entry(run[0].0).or_default().extend(run.iter().map(|(_, place)| place));
    }
    by_folder
}

fn single_shot(lead: &Lead) -> Option<bursts::Shot<'_>> {
    let summary = &lead.reading.as_ref()?.summary;
    let [frame] = &summary.frames[..] else { return None };
    Some(bursts::Shot { capture: &frame.capture, format: summary.format })
}
