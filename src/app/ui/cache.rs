//! The cache of textures and details. Whatever drawing finds missing becomes this frame's list of jobs for the workers.

use crate::app::state::file::FrameVersion;
use crate::app::ui::wanted::{Urgency, Wanted};
use crate::app::workers::pictures::{Fetched, PictureJob, PicturePool, THUMBNAIL_SIDE, Want};
use crate::app::workers::tiles::Tiled;
use crate::archive::check::Verdict;
use crate::decode::Output;
use crate::library::inspection::Inspection;
use crate::library::summary::Details;
use eframe::egui::{self, ColorImage, TextureFilter, TextureHandle, TextureOptions};
use std::cell::LazyCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// It is uploaded when it is first painted, so that no frame pays for what is out of view.
pub(crate) type Texture = LazyCell<TextureHandle, Box<dyn FnOnce() -> TextureHandle>>;
pub(crate) type Picture = Tiled<Texture>;

/// What is in use this frame is kept even beyond this.
const BUDGET_BYTES: usize = 256 << 20;
/// Counted for every entry, so that small ones cannot pile up.
const ENTRY_BYTES: usize = 16 << 10;
/// A shorter decode would only make its progress bar flash.
const LONG_DECODE: Duration = Duration::from_millis(250);

/// A frame has at most one entry in each slot. An outdated one shows until its successor comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Thumbnail,
    Coarse,
    Screen,
    CloseUp,
    Whole,
    Score,
    Details,
    Inspection,
    DeepCheck,
}

impl Slot {
    fn of(want: Want) -> Self {
        match want {
            Want::Thumbnail { .. } => Self::Thumbnail,
            Want::Coarse => Self::Coarse,
            Want::Screen { .. } => Self::Screen,
            Want::CloseUp { .. } => Self::CloseUp,
            Want::Whole { .. } => Self::Whole,
            Want::Score => Self::Score,
            Want::Details => Self::Details,
            Want::Inspection(_) => Self::Inspection,
            Want::DeepCheck(_) => Self::DeepCheck,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Content {
    Picture(Rc<Picture>),
    Score(f32),
    Details(Rc<Details>),
    Inspection(Rc<Inspection>),
    DeepCheck(Rc<Verdict>),
    Failure(Rc<str>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct CacheKey {
    path: Arc<Path>,
    frame: usize,
    slot: Slot,
}

impl CacheKey {
    fn new(version: &FrameVersion, slot: Slot) -> Self {
        Self { path: version.path.clone(), frame: version.frame, slot }
    }
}

pub(crate) struct CacheEntry {
    pub job: PictureJob,
    pub content: Content,
    last_used: u64,
}

impl CacheEntry {
    fn bytes(&self) -> usize {
        ENTRY_BYTES + self.picture().map_or(0, |picture| picture.bytes)
    }

    pub(crate) fn picture(&self) -> Option<&Rc<Picture>> {
        if let Content::Picture(picture) = &self.content { Some(picture) } else { None }
    }
}

pub(crate) struct Cache {
    pool: PicturePool,
    entries: HashMap<CacheKey, CacheEntry>,
    bytes: usize,
    /// Since the frame began.
    pub wanted: Wanted,
    frame_number: u64,
    output: Output,
}

impl Cache {
    pub(crate) fn new(pool: PicturePool) -> Self {
        Self {
            pool,
            entries: HashMap::new(),
            bytes: 0,
            wanted: Wanted::default(),
            frame_number: 0,
            output: Output::Srgb,
        }
    }

    pub(crate) fn set_output(&mut self, output: &Output) {
        self.output = output.clone();
    }

    pub(crate) fn begin_frame(&mut self, ctx: &egui::Context) {
        self.frame_number += 1;
        self.wanted.clear();
        for (job, fetched) in self.pool.take_finished() {
            let content = match fetched {
                Fetched::Picture { picture, thumbnail } => {
                    if let Some(thumbnail) = thumbnail {
                        let want = Want::Thumbnail { side: THUMBNAIL_SIDE, quick: false };
                        self.insert(PictureJob { want, ..job.clone() }, textures(ctx, thumbnail, Slot::Thumbnail));
                    }
                    textures(ctx, picture, Slot::of(job.want))
                }
                Fetched::Score(score) => Content::Score(score),
                Fetched::Details(details) => Content::Details(details.into()),
                Fetched::Inspection(inspection) => Content::Inspection(inspection.into()),
                Fetched::DeepCheck(verdict) => Content::DeepCheck(verdict.into()),
                Fetched::Failure(why) => Content::Failure(why.into()),
            };
            self.insert(job, content);
        }
    }

    fn insert(&mut self, job: PictureJob, content: Content) {
        let key = CacheKey::new(&job.version, Slot::of(job.want));
        let entry = CacheEntry { job, content, last_used: self.frame_number };
        self.bytes += entry.bytes();
        if let Some(old) = self.entries.insert(key, entry) {
            self.bytes -= old.bytes();
        }
    }

    pub(crate) fn end_frame(&mut self) {
        self.pool.want(self.wanted.queue());
        if self.bytes > BUDGET_BYTES {
            self.evict();
        }
    }

    /// Whole pictures go first, being large, and then whatever has gone unused for longest.
    fn evict(&mut self) {
        let unused = self.entries.iter().filter(|(_, entry)| entry.last_used < self.frame_number);
        let mut keys: Vec<CacheKey> = unused.map(|(key, _)| key.clone()).collect();
        keys.sort_by_cached_key(|key| (key.slot != Slot::Whole, self.entries[key].last_used));
        for key in keys {
            if self.bytes <= BUDGET_BYTES * 7 / 8 {
                break;
            }
            if let Some(entry) = self.entries.remove(&key) {
                self.bytes -= entry.bytes();
            }
        }
    }

    pub(crate) fn forget_inspections(&mut self) {
        for (_, entry) in self.entries.extract_if(|key, _| key.slot == Slot::Inspection) {
            self.bytes -= entry.bytes();
        }
    }

    fn job(&self, version: &FrameVersion, want: Want) -> PictureJob {
        let mut version = version.clone();
        // A save changes the tags and not the pixels, and must not make them be decoded again.
        if !matches!(want, Want::Details | Want::Inspection(_) | Want::DeepCheck(_)) {
            version.tags_revision = 0;
            version.charset = None;
        }
        PictureJob { version, want, output: self.output.clone() }
    }

    pub(crate) fn peek(&self, version: &FrameVersion, slot: Slot) -> Option<&CacheEntry> {
        self.entries.get(&CacheKey::new(version, slot))
    }

    /// Whether just this is cached, and up to date.
    pub(crate) fn has(&self, version: &FrameVersion, want: Want) -> bool {
        self.peek(version, Slot::of(want)).is_some_and(|entry| entry.job == self.job(version, want))
    }

    pub(crate) fn get(&mut self, version: &FrameVersion, want: Want, urgency: Urgency) -> Option<Content> {
        self.get_or_similar(version, want, urgency, |_| false)
    }

    /// What is cached, however outdated. `want` is asked for unless that is up to date, and is it or `will_do`.
    pub(crate) fn get_or_similar(
        &mut self,
        version: &FrameVersion,
        want: Want,
        urgency: Urgency,
        will_do: impl Fn(&CacheEntry) -> bool,
    ) -> Option<Content> {
        let job = self.job(version, want);
        let Some(entry) = self.entries.get_mut(&CacheKey::new(version, Slot::of(want))) else {
            self.wanted.add(urgency, job);
            return None;
        };

        let is_up_to_date = entry.job.version == job.version && entry.job.output == job.output;
        if !is_up_to_date || (entry.job.want != want && !will_do(entry)) {
            self.wanted.add(urgency, job);
        }
        entry.last_used = self.frame_number;
        Some(entry.content.clone())
    }

    /// Whether this frame has asked for pixels of the photo that are to go on show.
    pub(crate) fn is_waiting_for(&self, version: &FrameVersion) -> bool {
        self.wanted.up_to(Urgency::OnShow).any(|job| fills_the_pane_of(job, version))
    }

    /// How far a long decode of this frame has come.
    pub(crate) fn progress(&self, version: &FrameVersion) -> Option<f32> {
        self.pool.progress(LONG_DECODE, |job| fills_the_pane_of(job, version))
    }
}

fn fills_the_pane_of(job: &PictureJob, version: &FrameVersion) -> bool {
    let fills_a_pane = matches!(job.want, Want::Screen { .. } | Want::CloseUp { .. } | Want::Whole { .. });
    fills_a_pane && job.version.path == version.path && job.version.frame == version.frame
}

fn textures(ctx: &egui::Context, picture: Tiled<ColorImage>, slot: Slot) -> Content {
    let shows_pixels = matches!(slot, Slot::CloseUp | Slot::Whole);
    let magnification = if shows_pixels { TextureFilter::Nearest } else { TextureFilter::Linear };
    let options = TextureOptions { magnification, ..TextureOptions::LINEAR };
    let texture = |image: ColorImage| {
        let ctx = ctx.clone();
        Texture::new(Box::new(move || ctx.load_texture("picture", image, options)))
    };
    Content::Picture(Rc::new(picture.map_tiles(texture)))
}
