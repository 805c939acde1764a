//! A save on its way: what is asked for, what planning found, and what came of it.

use crate::app::state::file::Reading;
use crate::app::state::notices::Failure;
use crate::edit::plan::Change;
use crate::edit::{Consent, Destination, Edit, FrameEdit, Permissions};
use crate::library::job::Job;
use crate::library::summary::Summary;
use crate::library::transfer::Plan;
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// When a save's questions are put to the user.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Asking {
    #[default]
    AtOnce,
    /// The user is typing on. The file is marked, and no dialog opens.
    Later,
}

#[derive(Clone, Default)]
pub(crate) struct SaveRequest {
    pub jobs: Vec<Job>,
    /// Whether the jobs' edits are drafts, which a save uses up.
    pub from_drafts: bool,
    pub asking: Asking,
    /// The user did not ask for this save, so only its failure is told.
    pub is_automatic: bool,
    /// Show old against new, under this title, even if there is nothing to ask.
    pub review: Option<&'static str>,
    pub copy_to: Option<PathBuf>,
    pub permissions: Permissions,
    /// What is already known to be amiss, such as a sheet's bad rows.
    pub remarks: Vec<String>,
    /// Leave none of the files' old values in the journal.
    pub no_journal: bool,
}

/// What becomes of the unknown tags of files that follow a newer standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnknownTags {
    Keep,
    Drop,
}

impl SaveRequest {
    /// Whether the journal would keep a location or a serial number that the save takes out of a file.
    pub(crate) fn removes_private_facts(&self) -> bool {
        self.copy_to.is_none() && self.jobs.iter().any(Job::removes_private_facts)
    }

    pub(crate) fn send_to_sidecars(&mut self, paths: &[&Path]) {
        for job in self.jobs.iter_mut().filter(|job| paths.contains(&job.path.as_path())) {
            job.destination = Destination::Sidecar;
        }
    }

    pub(crate) fn grant(&mut self, questions: &[Question], unknown_tags: UnknownTags) {
        for Question { path, consent } in questions {
            match consent {
                Consent::Newer { unknown, .. } => {
                    self.permissions.newer = true;
                    if unknown_tags == UnknownTags::Drop && !unknown.is_empty() {
                        self.drop_unknown_tags(path);
                    }
                }
                Consent::DropUnknown { .. } => self.permissions.drop_unknown = true,
                Consent::DropThumbnail { .. } => self.permissions.drop_thumbnail = true,
                Consent::Signed => self.permissions.signed = true,
                Consent::ReadOnly => self.permissions.read_only = true,
                Consent::CaptureTime { .. } => self.permissions.capture_time = true,
            }
        }
    }

    fn drop_unknown_tags(&mut self, path: &Path) {
        self.permissions.drop_unknown = true;
        for job in self.jobs.iter_mut().filter(|job| job.path == path) {
            // The question listed the tags of the edited frames only.
            let frames: BTreeSet<Option<usize>> = job.edits.iter().map(|edit| edit.frame).collect();
            job.edits.extend(frames.into_iter().map(|frame| FrameEdit { frame, edit: Edit::DropUnknown }));
        }
    }
}

pub(crate) struct Question {
    pub path: PathBuf,
    pub consent: Consent,
}

pub(crate) struct ForeseenChange {
    /// The file's name, with the frame if it has several.
    pub place: String,
    pub change: Change,
}

/// A file that a save would harm, so that its edits must go elsewhere.
pub(crate) struct Unwritable {
    pub path: PathBuf,
    pub why: String,
    pub may_be_copied: bool,
}

/// What planning found, before anything is written.
#[derive(Default)]
pub(crate) struct Forecast {
    pub questions: Vec<Question>,
    pub changes: Vec<ForeseenChange>,
    pub changed_on_disk: Vec<PathBuf>,
    pub unwritable: Vec<Unwritable>,
    pub remarks: Vec<String>,
}

pub(crate) struct PlannedSave {
    pub request: SaveRequest,
    pub forecast: Forecast,
}

impl PlannedSave {
    /// The files that are not written unless the user says so.
    pub(crate) fn files_in_question(&self) -> HashSet<PathBuf> {
        let Self { request, forecast } = self;
        let mut paths: HashSet<PathBuf> = forecast.changed_on_disk.iter().cloned().collect();
        paths.extend(forecast.questions.iter().map(|question| question.path.clone()));
        paths.extend(forecast.unwritable.iter().map(|file| file.path.clone()));
        if request.removes_private_facts() && !forecast.changes.is_empty() {
            paths.extend(request.jobs.iter().filter(|job| job.removes_private_facts()).map(|job| job.path.clone()));
        }
        paths
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SaveAnswer {
    Save(UnknownTags),
    UseSidecar,
    SaveCopy,
    /// Go on without the files that are unwritable or changed.
    LeaveOut,
    Reload,
    DiscardEdits,
}

pub(crate) struct SavedFile {
    pub job: Job,
    pub reading: Reading,
}

#[derive(Default)]
pub(crate) struct SaveReport {
    pub saved: Vec<SavedFile>,
    pub failures: Vec<Failure>,
    /// The jobs whose files changed after they were planned.
    pub changed_on_disk: Vec<Job>,
    /// The jobs whose photos were written, but not their sidecars.
    pub half_saved: Vec<Job>,
    pub notices: Vec<String>,
}

/// Undoes the last save of a file, or of every file in its batch.
#[derive(Clone)]
pub(crate) struct Revert {
    pub path: PathBuf,
    /// The other files of its photo. Those that were last saved together with it go back too.
    pub companions: Vec<PathBuf>,
    pub batch: Option<u64>,
}

/// Drafts wait by name, so that each is planned against what the save before it left.
pub(crate) struct QueuedDrafts {
    pub paths: Vec<PathBuf>,
    pub asking: Asking,
    pub review: Option<&'static str>,
    /// The positions, times and tag values as they were when the save was asked for. One that is typed while it waits
    /// may be only the beginning of a value, and is left for a later save.
    pub finished_values: Vec<Edit>,
}

pub(crate) enum QueuedWrite {
    Drafts(QueuedDrafts),
    /// The ratings in these files' drafts, and nothing else of them.
    Ratings(Vec<PathBuf>),
    Prepared(SaveRequest),
    Revert(Revert),
    /// A rename, a copy, a move or an undo of one.
    Files(Arc<Plan>),
}

/// Photos are written by one task at a time, in the order asked for.
#[derive(Default)]
pub(crate) struct Saves {
    pub queue: VecDeque<QueuedWrite>,
    /// From the start of planning, through any question, to the report.
    pub is_running: bool,
    /// The files of the running save, as they were on show when it began.
    pub in_flight: HashMap<PathBuf, Option<Arc<Summary>>>,
    /// The edits of saves that failed, to be tried again if their files turn out to have moved.
    pub failed: HashMap<PathBuf, Vec<FrameEdit>>,
}

impl Saves {
    pub(crate) fn is_busy(&self) -> bool {
        self.is_running || !self.queue.is_empty()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Closing {
    #[default]
    No,
    /// Once the saves have ended, if they leave nothing unsaved.
    AfterSaving,
    /// Once the saves have ended, whatever they leave.
    Discarding,
    Now,
}
