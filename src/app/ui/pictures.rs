//! What drawing can ask for of a frame, and when something similar in the cache will do.

use crate::app::state::file::FrameVersion;
use crate::app::ui::cache::{Cache, CacheEntry, Content, Picture, Slot};
use crate::app::ui::view::Sight;
use crate::app::ui::wanted::Urgency;
use crate::app::workers::pictures::{PicturePool, THUMBNAIL_SIDE, Want};
use crate::archive::check::{Profile, Verdict};
use crate::library::inspection::Inspection;
use crate::library::summary::Details;
use eframe::egui::vec2;
use std::rc::Rc;

/// A pane's size is rounded up to this, so that resizing the window does not decode at every step.
const ROOM_STEP: u32 = 64;

/// A picture, or why there is none.
pub(crate) type Decoded = Result<Rc<Picture>, Rc<str>>;

pub(crate) struct Pictures {
    pub cache: Cache,
    /// Of the last pane that was drawn in this frame, if it is zoomed.
    pub zoomed: Option<Sight>,
    room: [u32; 2],
}

impl Pictures {
    pub(crate) fn new(pool: PicturePool) -> Self {
        Self { cache: Cache::new(pool), zoomed: None, room: [ROOM_STEP; 2] }
    }

    /// Takes the size of a pane in pixels, and returns the size that is decoded for it.
    pub(crate) fn set_room(&mut self, pixels: [u32; 2]) -> [u32; 2] {
        self.room = pixels.map(|side| side.max(1).next_multiple_of(ROOM_STEP));
        self.room
    }

    /// The embedded thumbnail at once, and later one made from the picture: the first may be blurred, or stale.
    pub(crate) fn thumbnail(&mut self, version: &FrameVersion, side: f32, is_embedded: bool) -> Option<Decoded> {
        let quick = self.cache.peek(version, Slot::Thumbnail).is_none();
        let urgency = match (quick, is_embedded) {
            (true, true) => Urgency::Beside,
            (true, false) => Urgency::Visible,
            (false, _) => Urgency::Later,
        };
        let rounded_side = (side as u32).next_multiple_of(128);
        let want = Want::Thumbnail { side: rounded_side, quick };
        decoded(self.cache.get_or_similar(version, want, urgency, |entry| is_good_enough(entry, side, rounded_side))?)
    }

    /// For a cell that is about to come into view.
    pub(crate) fn prefetch_thumbnail(&mut self, version: &FrameVersion) {
        self.cache.get_or_similar(
            version,
            Want::Thumbnail { side: THUMBNAIL_SIDE, quick: true },
            Urgency::Visible,
            |_| true,
        );
    }

    /// Something to show until the screen-sized picture comes: a thumbnail, if the file has one to give at once, and a
    /// coarse picture if the decode turns out to be long.
    pub(crate) fn stand_in(
        &mut self,
        version: &FrameVersion,
        has_thumbnail: bool,
        urgency: Urgency,
    ) -> Option<Rc<Picture>> {
        if has_thumbnail && self.cache.peek(version, Slot::Thumbnail).is_none() {
            self.cache.get(version, Want::Thumbnail { side: THUMBNAIL_SIDE, quick: true }, urgency);
        }
        if self.cache.peek(version, Slot::Coarse).is_some() || self.cache.progress(version).is_some() {
            self.cache.get(version, Want::Coarse, urgency);
        }
        let cached = [Slot::Thumbnail, Slot::Coarse].into_iter().filter_map(|slot| self.cached(version, slot));
        cached.max_by_key(|picture| picture.bytes)
    }

    /// However outdated, and without asking for anything.
    pub(crate) fn cached(&self, version: &FrameVersion, slot: Slot) -> Option<Rc<Picture>> {
        self.cache.peek(version, slot)?.picture().cloned()
    }

    pub(crate) fn screen(&mut self, version: &FrameVersion, rendition: Option<usize>) -> Option<Decoded> {
        self.screen_with(version, rendition, Urgency::OnShow)
    }

    pub(crate) fn screen_with(
        &mut self,
        version: &FrameVersion,
        rendition: Option<usize>,
        urgency: Urgency,
    ) -> Option<Decoded> {
        let room = self.room;
        let want = Want::Screen { room, rendition };
        decoded(self.cache.get_or_similar(version, want, urgency, |entry| suits_room(entry, rendition, room))?)
    }

    pub(crate) fn is_ready(&self, version: &FrameVersion) -> bool {
        self.cache.peek(version, Slot::Screen).is_some()
    }

    pub(crate) fn has_failed(&self, version: &FrameVersion) -> bool {
        self.cache.peek(version, Slot::Screen).is_some_and(|entry| entry.picture().is_none())
    }

    pub(crate) fn want_score(&mut self, version: &FrameVersion) {
        self.cache.get(version, Want::Score, Urgency::Later);
    }

    /// A frame that cannot be decoded scores nothing.
    pub(crate) fn score(&self, version: &FrameVersion) -> Option<f32> {
        match self.cache.peek(version, Slot::Score)?.content {
            Content::Score(score) => Some(score),
            _ => Some(0.0),
        }
    }

    pub(crate) fn details(&mut self, version: &FrameVersion) -> Option<Rc<Details>> {
        match self.cache.get(version, Want::Details, Urgency::Beside)? {
            Content::Details(details) => Some(details),
            _ => None,
        }
    }

    /// Whether the details, or the failure to read them, are of the file as it is now.
    pub(crate) fn has_current_details(&self, version: &FrameVersion) -> bool {
        self.cache.peek(version, Slot::Details).is_some_and(|entry| entry.job.version == *version)
    }

    /// None until it is done for the file as it is now: an outdated verdict would vouch for data that nobody has read.
    pub(crate) fn deep_check(
        &mut self,
        version: &FrameVersion,
        profile: Option<Profile>,
    ) -> Option<Result<Rc<Verdict>, Rc<str>>> {
        let whole_file = FrameVersion { frame: 0, ..version.clone() };
        let want = Want::DeepCheck(profile);
        let content = self.cache.get(&whole_file, want, Urgency::Visible)?;
        let job = &self.cache.peek(&whole_file, Slot::DeepCheck)?.job;
        match content {
            _ if job.version != whole_file || job.want != want => None,
            Content::DeepCheck(verdict) => Some(Ok(verdict)),
            Content::Failure(why) => Some(Err(why)),
            _ => None,
        }
    }

    pub(crate) fn inspection(&mut self, version: &FrameVersion, profile: Option<Profile>) -> Option<Rc<Inspection>> {
        let whole_file = FrameVersion { frame: 0, ..version.clone() };
        match self.cache.get(&whole_file, Want::Inspection(profile), Urgency::Beside)? {
            Content::Inspection(inspection) => Some(inspection),
            _ => None,
        }
    }
}

fn decoded(content: Content) -> Option<Decoded> {
    match content {
        Content::Picture(picture) => Some(Ok(picture)),
        Content::Failure(why) => Some(Err(why)),
        _ => None,
    }
}

fn is_good_enough(entry: &CacheEntry, side: f32, rounded_side: u32) -> bool {
    let Some(picture) = entry.picture() else { return true };
    let may_be_stale = picture.rendition > 0 && matches!(entry.job.want, Want::Thumbnail { quick: true, .. });
    if may_be_stale {
        return false;
    }

    let is_final = matches!(entry.job.want, Want::Thumbnail { side, quick: false } if side >= rounded_side);
    is_final || picture.scale >= 1.0 || picture.scale * picture.shape.longer_side() as f32 * 1.1 >= side
}

/// One that is somewhat larger than the pane still looks crisp.
fn suits_room(entry: &CacheEntry, rendition: Option<usize>, room: [u32; 2]) -> bool {
    if !matches!(entry.job.want, Want::Screen { rendition: cached, .. } if cached == rendition) {
        return false;
    }
    let Some(picture) = entry.picture() else { return true };
    let least_room = vec2((room[0] - ROOM_STEP) as f32, (room[1] - ROOM_STEP) as f32);
    let needed = picture.shape.fit(least_room).min(1.0);
    (needed..=1.5 * needed).contains(&picture.scale)
}
