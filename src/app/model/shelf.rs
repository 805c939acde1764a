//! The open folder: its files, their order and bursts, and which are current and selected.

use super::drafts::Drafts;
use super::filter::Filter;
use super::pictures::Subject;
use super::settings::{Settings, Sort};
use crate::library::summary::{FrameSummary, Summary};
use crate::library::{bursts, folder};
use crate::metadata::text::Charset;
use crate::photo::Format;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// One frame of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::app) struct Shot {
    pub item: usize,
    pub frame: usize,
}

impl Shot {
    pub(in crate::app) fn first(item: usize) -> Self {
        Self { item, frame: 0 }
    }
}

pub(in crate::app) struct Item {
    pub path: Arc<Path>,
    pub name: String,
    /// None until it is read; then the summary, or why there is none.
    pub summary: Option<Result<Arc<Summary>, String>>,
    pub charset: Option<Charset>,
    /// These change when its tags or its pixels may have, and are never used twice.
    tags_revision: u64,
    pixels_revision: u64,
    sort_key: Vec<u8>,
    is_stale: bool,
    is_gone: bool,
    /// Its place in the order, and the places of its burst's files.
    place: Option<(usize, Range<usize>)>,
}

fn new_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Item {
    pub(in crate::app) fn read(&self) -> Option<&Summary> {
        self.summary.as_ref()?.as_deref().ok()
    }

    pub(in crate::app) fn frames(&self) -> usize {
        self.read().map_or(1, |summary| summary.frames.len().max(1))
    }

    /// Frames with fields of their own.
    pub(in crate::app) fn editable_frames(&self) -> usize {
        if self.read().is_some_and(|summary| summary.format == Format::Jpeg) { 1 } else { self.frames() }
    }
}

#[derive(Default)]
pub(in crate::app) struct Shelf {
    pub folder: Option<PathBuf>,
    /// Only ever added to, so that an index stays good.
    pub items: Vec<Item>,
    by_path: HashMap<Arc<Path>, usize>,
    /// The items on show, sorted, with each burst's files together in shooting order.
    pub order: Vec<usize>,
    /// As `order`, with one item for each stacked burst.
    pub cells: Vec<usize>,
    is_stacked: bool,
    pub filter: Filter,
    pub current: Option<Shot>,
    pub selected: HashSet<usize>,
    anchor: Option<usize>,
    /// How many items there are whatever the filter, and how many of them are still to be read.
    pub total: usize,
    pub unread_count: usize,
    /// Changes with the selection or with any summary.
    pub revision: u64,
}

impl Shelf {
    pub(in crate::app) fn find(&self, path: &Path) -> Option<usize> {
        self.by_path.get(path).copied()
    }

    /// Adds the new ones of `paths`. If they are `all` that there is, the others are gone.
    pub(in crate::app) fn merge(&mut self, paths: Vec<PathBuf>, all: bool) {
        self.items.iter_mut().for_each(|item| item.is_gone |= all);
        for path in paths.into_iter().map(Arc::<Path>::from) {
            let index = *self.by_path.entry(path.clone()).or_insert(self.items.len());
            if index == self.items.len() {
                let (name, sort_key) = (super::super::widgets::file_name(&path), folder::natural_key(&path));
                let (tags_revision, pixels_revision) = (new_revision(), new_revision());
                self.items.push(Item {
                    path,
                    name,
                    summary: None,
                    charset: None,
                    tags_revision,
                    pixels_revision,
                    sort_key,
                    is_stale: true,
                    is_gone: false,
                    place: None,
                });
            }
            self.items[index].is_gone = false;
        }
        self.count();
    }

    fn count(&mut self) {
        self.total = self.items.iter().filter(|item| !item.is_gone).count();
        self.unread_count = self.items.iter().filter(|item| item.is_stale).count();
    }

    pub(in crate::app) fn mark_stale(&mut self, path: &Path) {
        if let Some(item) = self.find(path).map(|index| &mut self.items[index]).filter(|item| !item.is_stale) {
            item.is_stale = true;
            self.unread_count += 1;
        }
    }

    pub(in crate::app) fn set_summary(
        &mut self,
        path: &Path,
        summary: Result<Summary, String>,
        pixels_may_differ: bool,
    ) {
        let Some(index) = self.find(path) else { return };
        let item = &mut self.items[index];
        let is_same_failure = matches!((&item.summary, &summary), (Some(Err(old)), Err(new)) if old == new);
        if item.summary.is_some() && !is_same_failure {
            item.tags_revision = new_revision();
            item.pixels_revision = if pixels_may_differ { new_revision() } else { item.pixels_revision };
        }
        self.unread_count -= usize::from(std::mem::take(&mut item.is_stale));
        item.summary = Some(summary.map(Arc::new));
        if let Some(current) = self.current.as_mut().filter(|current| current.item == index) {
            current.frame = current.frame.min(item.frames() - 1);
        }
        self.revision += 1;
    }

    /// Up to `most` files that need reading: the current one alone, or else those nearest to place `around`.
    pub(in crate::app) fn unread(&self, around: usize, most: usize) -> Vec<(Arc<Path>, Option<Charset>)> {
        let current = self.current.map(|shot| shot.item).filter(|&item| self.items[item].is_stale);
        let distance =
            |&index: &usize| self.items[index].place.as_ref().map_or(usize::MAX, |(place, _)| place.abs_diff(around));
        let mut stale: Vec<usize> = match current {
            _ if self.unread_count == 0 => Vec::new(),
            Some(item) => vec![item],
            None => (0..self.items.len()).filter(|&index| self.items[index].is_stale).collect(),
        };
        // Each choice looks at every item, so a large folder is read in larger groups.
        let most = most.max((self.items.len() - stale.len()) / 16);
        if stale.len() > most {
            stale.select_nth_unstable_by_key(most, distance);
            stale.truncate(most);
        }
        stale.into_iter().map(|index| (self.items[index].path.clone(), self.items[index].charset)).collect()
    }

    pub(in crate::app) fn arrange(&mut self, drafts: &Drafts, settings: &Settings) {
        let old_place = self.current.and_then(|shot| self.place(shot.item));
        // A file with unsaved edits stays, so that they can still be seen and copied.
        let mut sorted: Vec<usize> = (0..self.items.len())
            .filter(|&index| !self.items[index].is_gone || drafts.has(&self.items[index].path))
            .collect();
        let time = |index: usize| {
            self.items[index].read()?.frames.first()?.capture.time.filter(|_| settings.sort == Sort::CaptureTime)
        };
        sorted.sort_by(|&one, &other| {
            (time(one).is_none(), time(one), &self.items[one].sort_key).cmp(&(
                time(other).is_none(),
                time(other),
                &self.items[other].sort_key,
            ))
        });
        let shot =
            |&index: &usize| match self.items[index].read().map(|summary| (&summary.frames[..], summary.format))? {
                ([frame], format) => {
                    Some(bursts::Shot { capture: &frame.capture, is_raw: matches!(format, Format::Raw | Format::Dng) })
                }
                _ => None,
            };
        let mut groups: Vec<Vec<usize>> = sorted.iter().map(|&index| vec![index]).collect();
        for burst in bursts::find(&Vec::from_iter(sorted.iter().map(shot)), settings.burst_gap_seconds) {
            let members = burst.members.iter().flat_map(|&place| std::mem::take(&mut groups[place])).collect();
            groups[burst.members.iter().copied().min().unwrap_or(0)] = members;
        }
        self.items.iter_mut().for_each(|item| item.place = None);
        (self.order, self.cells, self.is_stacked) = (Vec::new(), Vec::new(), settings.stack_bursts);
        for mut group in groups {
            // The photo being worked on does not vanish the moment that it no longer matches.
            group.retain(|&index| {
                self.current.is_some_and(|shot| shot.item == index) || self.filter.accepts(&self.items[index], drafts)
            });
            let places = self.order.len()..self.order.len() + group.len();
            group
                .iter()
                .zip(places.clone())
                .for_each(|(&index, place)| self.items[index].place = Some((place, places.clone())));
            self.cells.extend(group.iter().take(if self.is_stacked { 1 } else { usize::MAX }));
            self.order.extend(group);
        }
        self.selected.retain(|&index| self.items[index].place.is_some());
        if self.current.is_none_or(|shot| self.place(shot.item).is_none()) {
            self.current = self.order.get(old_place.unwrap_or(0)).or(self.order.last()).copied().map(Shot::first);
            self.select_current(false);
        }
        self.revision += 1;
    }

    /// Applies a new filter, which the current photo must pass too.
    pub(in crate::app) fn refilter(&mut self, drafts: &Drafts, settings: &Settings) {
        self.current = self.current.filter(|shot| self.filter.accepts(&self.items[shot.item], drafts));
        self.arrange(drafts, settings);
    }

    pub(in crate::app) fn place(&self, item: usize) -> Option<usize> {
        self.items[item].place.as_ref().map(|(place, _)| *place)
    }

    /// The files of `item`'s burst, or just itself.
    pub(in crate::app) fn burst_of(&self, item: usize) -> &[usize] {
        self.items[item].place.as_ref().map_or(&[], |(_, burst)| &self.order[burst.clone()])
    }

    /// The files that `item`'s cell in the grid stands for.
    pub(in crate::app) fn stack_of(&self, item: usize) -> &[usize] {
        self.place(item).filter(|_| !self.is_stacked).map_or(self.burst_of(item), |place| &self.order[place..=place])
    }

    pub(in crate::app) fn current_cell(&self) -> Option<usize> {
        let place = self.place(self.current?.item);
        self.cells.partition_point(|&item| self.place(item) <= place).checked_sub(1)
    }

    pub(in crate::app) fn frame(&self, shot: Shot) -> Option<&FrameSummary> {
        self.items[shot.item].read()?.frames.get(shot.frame)
    }

    pub(in crate::app) fn current_summary(&self) -> Option<&Summary> {
        self.items[self.current?.item].read()
    }

    /// The frame that holds `shot`'s fields.
    pub(in crate::app) fn editable(&self, shot: Shot) -> Shot {
        if self.frame(shot).is_some_and(|frame| frame.is_companion) { Shot::first(shot.item) } else { shot }
    }

    pub(in crate::app) fn subject(&self, shot: Shot) -> Subject {
        let Item { path, tags_revision, pixels_revision, charset, .. } = &self.items[shot.item];
        Subject {
            path: path.clone(),
            frame: shot.frame,
            tags: *tags_revision,
            pixels: *pixels_revision,
            charset: *charset,
        }
    }

    /// The burst that the current shot is in: a file's frames, or several files.
    pub(in crate::app) fn run(&self) -> Vec<Shot> {
        let frames = |&item: &usize| (0..self.items[item].frames()).map(move |frame| Shot { item, frame });
        self.current.map(|shot| self.burst_of(shot.item).iter().flat_map(frames).collect()).unwrap_or_default()
    }

    /// The current shot's index in its burst, and the burst's length.
    pub(in crate::app) fn place_in_run(&self) -> Option<(usize, usize)> {
        let (shot, item) = self.current.map(|shot| (shot, &self.items[shot.item]))?;
        let (place, burst) = item.place.as_ref()?;
        Some(if burst.len() > 1 { (place - burst.start, burst.len()) } else { (shot.frame, item.frames()) })
            .filter(|(_, count)| *count > 1)
    }

    pub(in crate::app) fn is_before_current(&self, shot: Shot) -> bool {
        self.current
            .is_some_and(|current| (self.place(shot.item), shot.frame) < (self.place(current.item), current.frame))
    }

    pub(in crate::app) fn neighbour(&self, shot: Shot, forward: bool) -> Option<Shot> {
        let by = if forward { 1 } else { -1 };
        if let Some(frame) = shot.frame.checked_add_signed(by).filter(|&frame| frame < self.items[shot.item].frames()) {
            return Some(Shot { frame, ..shot });
        }
        let item = *self.order.get(self.place(shot.item)?.checked_add_signed(by)?)?;
        Some(Shot { item, frame: if forward { 0 } else { self.items[item].frames() - 1 } })
    }

    pub(in crate::app) fn neighbouring_run(&self, forward: bool) -> Option<Shot> {
        let (_, burst) = self.items[self.current?.item].place.as_ref()?;
        let item = *self.order.get(if forward { burst.end } else { burst.start.checked_sub(1)? })?;
        self.burst_of(item).first().copied().map(Shot::first)
    }

    /// Two to four selected files, or else the current shot and its neighbours.
    pub(in crate::app) fn shots_to_compare(&self, count: usize) -> Vec<Shot> {
        if (2..=4).contains(&self.selected.len()) {
            return self.order.iter().copied().filter(|item| self.selected.contains(item)).map(Shot::first).collect();
        }
        self.shots_from(self.current, count)
    }

    /// `count` shots in a row from `first` on, starting earlier if the folder ends.
    pub(in crate::app) fn shots_from(&self, first: Option<Shot>, count: usize) -> Vec<Shot> {
        let mut shots: Vec<Shot> =
            std::iter::successors(first, |&shot| self.neighbour(shot, true)).take(count).collect();
        while let Some(earlier) =
            shots.first().filter(|_| shots.len() < count).and_then(|&shot| self.neighbour(shot, false))
        {
            shots.insert(0, earlier);
        }
        shots
    }

    /// Where a range selection starts.
    pub(in crate::app) fn anchor(&self) -> Option<usize> {
        self.anchor.filter(|&item| self.place(item).is_some()).or(self.current.map(|shot| shot.item))
    }

    fn reach(&self, item: usize, with_stack: bool) -> Vec<usize> {
        if with_stack { self.stack_of(item).to_vec() } else { vec![item] }
    }

    pub(in crate::app) fn select_current(&mut self, with_stack: bool) {
        self.select_from(self.current.map(|shot| shot.item), with_stack);
    }

    /// Selects from `anchor` to the current file.
    pub(in crate::app) fn select_from(&mut self, anchor: Option<usize>, with_stack: bool) {
        let ends = [anchor, self.current.map(|shot| shot.item)].into_iter().flatten();
        let places: Vec<usize> =
            ends.flat_map(|item| self.reach(item, with_stack)).filter_map(|item| self.place(item)).collect();
        let range = places.iter().min().zip(places.iter().max()).map_or(0..0, |(&first, &last)| first..last + 1);
        (self.selected, self.anchor) = (self.order[range].iter().copied().collect(), anchor);
        self.revision += 1;
    }

    /// The last selected file stays selected.
    pub(in crate::app) fn toggle(&mut self, item: usize, with_stack: bool) {
        let (items, was_selected) = (self.reach(item, with_stack), self.selected.contains(&item));
        if !was_selected {
            self.selected.extend(items);
        } else if self.selected.iter().any(|other| !items.contains(other)) {
            self.selected.retain(|other| !items.contains(other));
            self.current = self.order.iter().copied().find(|other| self.selected.contains(other)).map(Shot::first);
        }
        self.anchor = Some(item);
        self.revision += 1;
    }

    pub(in crate::app) fn select_all(&mut self) {
        self.selected = self.order.iter().copied().collect();
        self.revision += 1;
    }
}
