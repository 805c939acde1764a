//! One file's part in a batch: which file, and what to do to it.

use crate::archive::check::{self, Profile};
use crate::edit::{Destination, Edit, FrameEdit, Plan};
use crate::error::{Fault, Result};
use crate::metadata::text::Charset;
use crate::photo::{Format, Photo, Stamp};
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    pub path: PathBuf,
    pub edits: Vec<FrameEdit>,
    pub mending: Option<Mending>,
    pub destination: Destination,
    /// If it is a JPEG without an IIM block, and is written anyway, it gains one.
    pub adds_iptc: bool,
    pub charset: Option<Charset>,
    /// The file as the user saw it. If it has changed since, nothing is planned.
    pub seen: Option<Stamp>,
}

/// Also mend what a check finds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mending {
    /// None checks against those that the file claims.
    pub profile: Option<Profile>,
}

impl Job {
    pub(crate) fn open_and_plan(&self) -> Result<(Photo, Plan)> {
        let photo = Photo::open_as(&self.path, self.charset)?;
        if self.seen.is_some_and(|seen| !seen.same_contents(&photo.edit_stamp())) {
            return Err(Fault::Changed);
        }

        let mut edits = self.edits.clone();
        if let Some(Mending { profile }) = self.mending {
            edits.extend(check::check(&photo, profile).repairs());
        }
        let mut plan = Plan::to(self.destination, &photo, &edits)?;
        if self.adds_iptc && writes_jpeg_without_iim(&photo, &plan) {
            edits.push(FrameEdit::everywhere(Edit::AddIptc));
            plan = Plan::to(self.destination, &photo, &edits)?;
        }

        plan.notices.extend(check::edits::breaches(&photo, &plan));
        photo.source.check_reads()?;
        Ok((photo, plan))
    }

    /// Makes the job fail if the file changes from now on. A file that cannot be opened fails when it is planned.
    pub(crate) fn pin(&mut self) {
        if self.seen.is_none() {
            self.seen = Photo::open_as(&self.path, self.charset).ok().map(|photo| photo.edit_stamp());
        }
    }

    pub(crate) fn removes_private_facts(&self) -> bool {
        self.edits.iter().any(|edit| matches!(edit.edit, Edit::RemoveLocation | Edit::RemoveSerials))
    }

    pub(crate) fn plan(&self) -> Result<Plan> {
        self.open_and_plan().map(|(_, plan)| plan)
    }
}

fn writes_jpeg_without_iim(photo: &Photo, plan: &Plan) -> bool {
    let is_written = plan.transactions.iter().any(|transaction| !transaction.is_for_sidecar());
    is_written && photo.format == Format::Jpeg && photo.frames.first().is_some_and(|frame| frame.blocks.iim.is_empty())
}
