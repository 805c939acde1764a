//! Messages for the user. None of them takes the focus.

use crate::app::state::wording::{file_name, sentence};
use crate::error::Fault;
use std::path::{Path, PathBuf};

const MOST: usize = 4;

/// A file that a task could not deal with.
#[derive(Clone)]
pub(crate) struct Failure {
    pub path: PathBuf,
    pub why: String,
    /// False if the file is damaged or half saved.
    pub is_as_it_was: bool,
    /// The task did deal with it, and only has something to say.
    pub is_remark: bool,
}

impl Failure {
    pub(crate) fn new(path: &Path, fault: &Fault) -> Self {
        Self {
            path: path.to_owned(),
            why: fault.to_string(),
            is_as_it_was: !fault.has_changed_a_file(),
            is_remark: false,
        }
    }

    pub(crate) fn remark(path: &Path, why: String) -> Self {
        Self { path: path.to_owned(), why, is_as_it_was: true, is_remark: true }
    }
}

#[derive(Clone)]
pub(crate) struct FailureList {
    /// How far the task came, such as "Saved 2 of 5 files".
    pub title: String,
    /// What is said of a single file, such as "was not saved".
    pub verdict: &'static str,
    pub failures: Vec<Failure>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    /// Good news, which fades.
    Done,
    /// Good news that somebody will act on, which stays.
    Assurance,
    /// Neither good nor bad. It fades too.
    Note,
    Warning,
    Failure,
}

pub(crate) struct Notice {
    pub id: u64,
    pub tone: Tone,
    pub text: String,
    /// What it offers to show.
    pub failures: Option<FailureList>,
    /// People format a card on an import's verdict, so neither Esc nor later notices take it away.
    pub is_verdict: bool,
    /// The one file whose failure it tells of.
    failed_file: Option<PathBuf>,
}

#[derive(Default)]
pub(crate) struct Notices {
    pub list: Vec<Notice>,
    /// Whether to point to the interrupted saves that wait.
    pub tells_of_waiting_saves: bool,
    last_id: u64,
}

impl Notices {
    pub(crate) fn add(&mut self, tone: Tone, text: String) {
        self.push(tone, text, None);
    }

    pub(crate) fn push(&mut self, tone: Tone, text: String, failures: Option<FailureList>) {
        self.list.retain(|old| old.text != text && !matches!(old.tone, Tone::Done | Tone::Note));
        self.last_id += 1;
        self.list.push(Notice { id: self.last_id, tone, text, failures, is_verdict: false, failed_file: None });
        if self.list.len() > MOST {
            let oldest = self.list[..MOST].iter().position(|old| !old.is_verdict);
            self.list.remove(oldest.unwrap_or(0));
        }
    }

    pub(crate) fn give_verdict(&mut self, tone: Tone, text: String, failures: Option<FailureList>) {
        self.push(tone, text, failures);
        if let Some(notice) = self.list.last_mut() {
            notice.is_verdict = true;
        }
    }

    pub(crate) fn say(&mut self, text: String) {
        self.add(Tone::Done, text);
    }

    pub(crate) fn warn(&mut self, text: String) {
        self.add(Tone::Warning, text);
    }

    pub(crate) fn warn_all(&mut self, texts: &[String]) {
        match texts {
            [] => {}
            [only] => self.warn(only.clone()),
            [first, rest @ ..] => {
                self.warn(format!("{} There are {} more notes like this", sentence(first), rest.len()))
            }
        }
    }

    pub(crate) fn fail(&mut self, text: String) {
        self.add(Tone::Failure, text);
    }

    /// One failure is told in place, and several are offered as a list.
    pub(crate) fn fail_all(&mut self, list: FailureList) {
        match &list.failures[..] {
            [only] if only.is_as_it_was => {
                self.fail(format!("{} {}: {}", file_name(&only.path), list.verdict, only.why));
                if let Some(notice) = self.list.last_mut() {
                    notice.failed_file = Some(only.path.clone());
                }
            }
            [only] => self.fail(format!("{}: {}", file_name(&only.path), only.why)),
            _ => self.push(Tone::Failure, list.title.clone(), Some(list)),
        }
    }

    pub(crate) fn withdraw_failure_of(&mut self, path: &Path) {
        self.list.retain(|notice| notice.failed_file.as_deref() != Some(path));
    }

    pub(crate) fn dismiss(&mut self, id: u64) {
        self.list.retain(|notice| notice.id != id);
    }
}
