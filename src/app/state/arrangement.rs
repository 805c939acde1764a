//! The order that the photos are shown in, and their bursts. A photo of several files is there as its file on show.

use crate::app::state::file::Shot;
use crate::app::state::folder::OpenFolder;
use crate::app::state::pairing::Pairing;
use crate::app::state::sorting::Sorted;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Back,
    Forward,
}

impl Direction {
    pub(crate) fn sign(self) -> isize {
        match self {
            Self::Back => -1,
            Self::Forward => 1,
        }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Back => Self::Forward,
            Self::Forward => Self::Back,
        }
    }
}

#[derive(Clone)]
struct Place {
    index: usize,
    /// The places of its burst's files.
    burst: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Arrangement {
    /// The files on show, sorted, with each burst's files together in shooting order.
    pub order: Vec<usize>,
    /// As `order`, with one file for each stacked burst.
    pub cells: Vec<usize>,
    pub pairing: Pairing,
    /// How many photos there are, whatever the filter.
    pub photo_count: usize,
    /// Kept so that another filter, or a save that moves nothing, needs no new sorting.
    pub sorted: Option<Sorted>,
    /// By file.
    places: Vec<Option<Place>>,
    pub is_stacked: bool,
}

impl Arrangement {
    /// Shows, of all the photos, those with a file that `is_shown` accepts. The folder has `file_count` files.
    pub(crate) fn filter(&mut self, file_count: usize, is_shown: impl Fn(usize) -> bool) {
        self.order.clear();
        self.cells.clear();
        self.places.clear();
        self.places.resize(file_count, None);

        let Some(sorted) = self.sorted.take() else { return };
        let mut shown = Vec::new();
        for group in sorted.photos.chunk_by(|one, next| one.group == next.group) {
            shown.clear();
            for photo in group.iter().filter(|photo| self.pairing.files(photo.lead).any(&is_shown)) {
                shown.push(self.pairing.shown(photo.lead));
            }
            self.append(&shown);
        }
        self.photo_count = sorted.photos.len();
        self.sorted = Some(sorted);
    }

    fn append(&mut self, group: &[usize]) {
        let burst = self.order.len()..self.order.len() + group.len();
        for (index, &file) in burst.clone().zip(group) {
            if !self.is_stacked || index == burst.start {
                self.cells.push(file);
            }
            self.places[file] = Some(Place { index, burst: burst.clone() });
            self.order.push(file);
        }
    }

    fn place_of(&self, file: usize) -> Option<&Place> {
        self.places.get(file)?.as_ref()
    }

    /// The file's index in the order, if it is on show.
    pub(crate) fn place(&self, file: usize) -> Option<usize> {
        self.place_of(file).map(|place| place.index)
    }

    /// The index in the order of the file's photo, whichever of its files is on show.
    pub(crate) fn place_of_photo(&self, file: usize) -> Option<usize> {
        self.place(self.pairing.shown(file))
    }

    /// The files of `file`'s burst, or just itself.
    pub(crate) fn burst_of(&self, file: usize) -> &[usize] {
        match self.place_of(file) {
            Some(place) => &self.order[place.burst.clone()],
            None => &[],
        }
    }

    /// The files that `file`'s cell in the grid stands for.
    pub(crate) fn stack_of(&self, file: usize) -> &[usize] {
        match self.place(file) {
            Some(place) if !self.is_stacked => &self.order[place..=place],
            _ => self.burst_of(file),
        }
    }

    pub(crate) fn cell_of(&self, file: usize) -> Option<usize> {
        let place = self.place(file);
        self.cells.partition_point(|&cell| self.place(cell) <= place).checked_sub(1)
    }

    pub(crate) fn is_before(&self, one: Shot, other: Shot) -> bool {
        (self.place(one.file), one.frame) < (self.place(other.file), other.frame)
    }

    pub(crate) fn neighbour(&self, folder: &OpenFolder, shot: Shot, direction: Direction) -> Option<Shot> {
        if let Some(frame) = shot.frame.checked_add_signed(direction.sign())
            && frame < folder.files[shot.file].frames()
        {
            return Some(Shot { frame, ..shot });
        }

        let place = self.place(shot.file)?.checked_add_signed(direction.sign())?;
        let file = *self.order.get(place)?;
        match direction {
            Direction::Forward => Some(Shot::first(file)),
            Direction::Back => Some(Shot { file, frame: folder.files[file].frames() - 1 }),
        }
    }

    /// Up to `count` shots beyond `from`, nearest first.
    pub(crate) fn walk(&self, folder: &OpenFolder, from: Shot, direction: Direction, count: usize) -> Vec<Shot> {
        let next = |&shot: &Shot| self.neighbour(folder, shot, direction);
        std::iter::successors(next(&from), next).take(count).collect()
    }

    /// `count` shots in a row from `first` on, starting earlier if the folder ends.
    pub(crate) fn row_from(&self, folder: &OpenFolder, first: Shot, count: usize) -> Vec<Shot> {
        let later = self.walk(folder, first, Direction::Forward, count - 1);
        let mut shots = self.walk(folder, first, Direction::Back, count - 1 - later.len());
        shots.reverse();
        shots.push(first);
        shots.extend(later);
        shots
    }

    /// The start of the file or burst beside `file`'s.
    pub(crate) fn neighbouring_burst(&self, file: usize, direction: Direction) -> Option<Shot> {
        let burst = &self.place_of(file)?.burst;
        let place = match direction {
            Direction::Forward => burst.end,
            Direction::Back => burst.start.checked_sub(1)?,
        };
        self.burst_of(*self.order.get(place)?).first().copied().map(Shot::first)
    }
}
