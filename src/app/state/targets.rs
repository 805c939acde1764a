//! What an edit or an export reaches: the photos that are selected, and every file of each.

use crate::app::state::State;
use crate::app::state::file::{Presence, Shot, SourceFile, Target};
use std::path::PathBuf;

impl State {
    /// The photos that an edit reaches, each as its file on show.
    pub(crate) fn shown_targets(&self) -> Vec<Target> {
        let Some(current) = self.current() else { return Vec::new() };
        if self.selection.has_several() {
            self.selection.in_order(&self.arrangement).map(Target::whole_file).collect()
        } else if self.whole_burst {
            self.arrangement.burst_of(current.file).iter().copied().map(Target::whole_file).collect()
        } else {
            vec![Target::from(self.folder.editable(current))]
        }
    }

    /// What an edit reaches: each file on show, followed by its companions.
    pub(crate) fn targets(&self) -> Vec<Target> {
        let mut targets = Vec::new();
        for shown in self.shown_targets() {
            targets.push(shown);
            targets.extend(self.companion_targets(shown));
        }
        targets
    }

    /// The companions that take an edit of `shown`. One that cannot be saved is spared new drafts.
    pub(crate) fn companion_targets(&self, shown: Target) -> impl Iterator<Item = Target> {
        self.arrangement.pairing.companions(shown.file).filter_map(move |index| {
            let file = &self.folder.files[index];
            let is_sound = file.presence == Presence::Listed && file.failure().is_none();
            // Its edits name their frame as they would if it were on show, so that each can overrule the other.
            let frame = if shown.frame.is_some() && file.editable_frames() == 1 { Some(0) } else { None };
            (is_sound || self.drafts.has(&file.path)).then_some(Target { file: index, frame })
        })
    }

    /// Each frame that an edit reaches.
    pub(crate) fn target_shots(&self) -> Vec<Shot> {
        self.shots_of(&self.targets())
    }

    pub(crate) fn shots_of(&self, targets: &[Target]) -> Vec<Shot> {
        let mut shots = Vec::new();
        for &Target { file, frame } in targets {
            match frame {
                Some(frame) => shots.push(Shot { file, frame }),
                None => shots.extend((0..self.folder.files[file].editable_frames()).map(|frame| Shot { file, frame })),
            }
        }
        shots
    }

    /// A companion that is not read yet is taken to have the time and orientation of the file on show, as it left the
    /// camera with.
    pub(crate) fn or_shown_if_unread(&self, shot: Shot) -> Shot {
        if self.file(shot).is_unread() { Shot::first(self.arrangement.pairing.shown(shot.file)) } else { shot }
    }

    pub(crate) fn target_paths(&self) -> Vec<PathBuf> {
        self.folder.paths_of(&self.targets())
    }

    /// The selection, or else all that the filters show: one file for each photo.
    pub(crate) fn chosen_files(&self) -> Vec<SourceFile> {
        self.chosen().into_iter().map(|file| self.folder.files[file].source()).collect()
    }

    /// As [`Self::chosen_files`], with every file of each photo.
    pub(crate) fn chosen_files_and_companions(&self) -> Vec<SourceFile> {
        let files = self.chosen().into_iter().flat_map(|file| self.arrangement.pairing.files(file));
        files.map(|file| self.folder.files[file].source()).collect()
    }

    fn chosen(&self) -> Vec<usize> {
        if self.selection.has_several() {
            self.selection.in_order(&self.arrangement).collect()
        } else {
            self.arrangement.order.clone()
        }
    }
}
