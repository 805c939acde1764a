//! Whatever happens, typed text is in its own file, still unsaved and visible, or was discarded by the user.
//!
//! Each photo carries its number in its headline, by which it is known under any name, and each typed word is unique.
//! A photo is a JPEG, and may have a raw file as well.

use crate::app::state::action::{Action, DialogAction, EditAction, FolderAction, SaveAction, Selecting, ViewAction};
use crate::app::state::command::Command;
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::file::Shot;
use crate::app::state::save::{SaveAnswer, UnknownTags};
use crate::app::state::tests::session::Session;
use crate::app::state::{pair_facts, unsaved};
use crate::metadata::Field;
use crate::photo::Photo;
use crate::testing::fixtures::{check_property, edited, plain_jpeg, raw_with, set};
use proptest::prelude::*;
use std::fs;
use std::path::{Path, PathBuf};

const PHOTOS: usize = 3;
/// A position with a word in it is never valid.
const BOXES: [Field; 3] = [Field::Caption, Field::Keywords, Field::Gps];

#[derive(Clone, Debug)]
enum Happening {
    Type(Field),
    Run(Command),
    Select(usize, Selecting),
    Answer {
        agrees: bool,
    },
    /// A task is done, and its answer is on its way.
    Work(usize),
    Deliver(usize),
    FinishAll,
    SaveFails,
    Change(usize),
    Rename(usize),
    Protect(usize),
    Delete(usize),
    RawComesOrGoes(usize),
}

fn happening() -> impl Strategy<Value = Happening> {
    use Command::*;
    let commands = vec![Next, Previous, Save, SaveAndNext, SaveAndNext, SaveAll, AnswerQuestions, Undo, Redo, Discard];
    let selecting = prop::sample::select(vec![Selecting::Only, Selecting::Only, Selecting::Range]);
    prop_oneof![
        10 => prop::sample::select(BOXES.to_vec()).prop_map(Happening::Type),
        12 => prop::sample::select(commands).prop_map(Happening::Run),
        2 => (0..PHOTOS, selecting).prop_map(|(photo, selecting)| Happening::Select(photo, selecting)),
        3 => any::<bool>().prop_map(|agrees| Happening::Answer { agrees }),
        10 => (0..4_usize).prop_map(Happening::Work),
        10 => (0..4_usize).prop_map(Happening::Deliver),
        2 => Just(Happening::Run(OtherFile)),
        2 => (0..PHOTOS).prop_map(Happening::RawComesOrGoes),
        2 => Just(Happening::FinishAll),
        1 => Just(Happening::SaveFails),
        1 => (0..PHOTOS).prop_map(Happening::Change),
        2 => (0..PHOTOS).prop_map(Happening::Rename),
        1 => (0..PHOTOS).prop_map(Happening::Protect),
        1 => (0..PHOTOS).prop_map(Happening::Delete),
    ]
}

struct TypedWord {
    word: String,
    field: Field,
    photo: usize,
    /// The user undid it, discarded it or typed over it, or its file was deleted when it was safely there.
    is_given_up: bool,
}

struct World {
    session: Session,
    answers: Vec<Action>,
    /// Where each photo's JPEG is on disk.
    paths: Vec<PathBuf>,
    raws: [Option<PathBuf>; PHOTOS],
    typed: Vec<TypedWord>,
    counter: usize,
}

impl World {
    fn new() -> Self {
        let photo = |number: usize| edited(&plain_jpeg(), &[set(Field::Headline, &"I".repeat(number + 1))]);
        let session = Session::on(&(0..PHOTOS).map(photo).collect::<Vec<_>>());
        let paths = (0..PHOTOS).map(|number| session.path(&format!("{number}.jpg"))).collect();
        let mut world =
            Self { session, answers: Vec::new(), paths, raws: Default::default(), typed: Vec::new(), counter: 0 };
        world.add_or_delete_raw(0);
        world.finish_all();
        world
    }

    fn happen(&mut self, happening: Happening) {
        self.counter += 1;
        let session = &mut self.session;
        match happening {
            Happening::Type(field) => self.type_word(field),
            Happening::Run(command @ (Command::Undo | Command::Redo | Command::Discard)) => {
                self.give_up(command.into())
            }
            Happening::Run(command) => session.send(command),
            Happening::Select(file, selecting) => session.send(ViewAction::Select(Shot::first(file), selecting)),
            Happening::Answer { agrees } => self.answer(agrees),
            Happening::Work(index) if index < session.tasks.len() => self.answers.extend(session.work_on(index)),
            Happening::Deliver(index) if index < self.answers.len() => session.send(self.answers.remove(index)),
            Happening::Work(_) | Happening::Deliver(_) => {}
            Happening::FinishAll => self.finish_all(),
            Happening::SaveFails => self.fail_save(),
            Happening::RawComesOrGoes(photo) => self.add_or_delete_raw(photo),
            Happening::Change(photo)
            | Happening::Rename(photo)
            | Happening::Protect(photo)
            | Happening::Delete(photo)
                if !self.paths[photo].exists() => {}
            Happening::Change(photo) => self.change(photo),
            Happening::Rename(photo) => self.rename(photo),
            Happening::Protect(photo) => session.protect(self.paths[photo].to_str().unwrap()),
            Happening::Delete(photo) => self.delete(&self.paths[photo].clone()),
        }
    }

    fn type_word(&mut self, field: Field) {
        let state = &self.session.state;
        let headlines =
            state.shots_of(&state.shown_targets()).into_iter().map(|shot| state.value(shot, Field::Headline).concat());
        let photos: Option<Vec<usize>> = headlines.map(|headline| headline.len().checked_sub(1)).collect();
        let Some(photos) = photos.filter(|_| state.dialogs.is_empty()) else { return };

        let word = format!("<{}>", self.counter);
        let action = EditAction::Type(field, format!("{}{word}", self.session.text(field)));
        let differs = state.current().is_some_and(|shot| !pair_facts::differing_values(state, shot, field).is_empty());
        if (photos.len() > 1 || differs) && field != Field::Keywords {
            // This replaces what they had, as the box says.
            self.give_up(action.into());
        } else {
            self.session.send(action);
        }
        self.assert_every_target_has(&word);
        for photo in photos {
            self.typed.push(TypedWord { word: word.clone(), field, photo, is_given_up: false });
        }
    }

    /// Whatever this action takes off the screen is the user's own doing.
    fn give_up(&mut self, action: Action) {
        let shown_before: Vec<bool> =
            self.typed.iter().map(|typed| self.is_unsaved(typed) || self.is_stored(typed)).collect();
        self.session.send(action);
        for (index, was_shown) in shown_before.into_iter().enumerate() {
            let typed = &self.typed[index];
            if was_shown && !self.is_on_show(typed) {
                self.typed[index].is_given_up = true;
            }
        }
    }

    fn answer(&mut self, agrees: bool) {
        let action: Action = match self.session.state.dialogs.last() {
            Some(Dialog::Save(planned)) if agrees && planned.forecast.changed_on_disk.is_empty() => {
                SaveAction::Answer(SaveAnswer::Save(UnknownTags::Keep)).into()
            }
            Some(Dialog::Save(_)) if agrees => SaveAction::Answer(SaveAnswer::Reload).into(),
            _ => DialogAction::Dismiss.into(),
        };
        self.session.send(action);
    }

    fn finish_all(&mut self) {
        for answer in std::mem::take(&mut self.answers) {
            self.session.send(answer);
        }
        self.session.finish();
    }

    fn fail_save(&mut self) {
        if let Some(index) = self.session.tasks.iter().position(|task| matches!(task, Task::WriteSave { .. })) {
            self.session.tasks.remove(index);
            self.answers.push(SaveAction::Abandoned(Some("the disk failed".into())).into());
        }
    }

    fn change(&mut self, photo: usize) {
        let path = &self.paths[photo];
        let changed = edited(&fs::read(path).unwrap(), &[set(Field::Credit, &"c".repeat(self.counter))]);
        // A protected file may refuse, which is one more thing that can happen.
        fs::write(path, changed).ok();
        self.session.send(FolderAction::ChangedOnDisk);
    }

    fn rename(&mut self, photo: usize) {
        let to = self.session.path(&format!("moved {}.jpg", self.counter));
        fs::rename(&self.paths[photo], &to).unwrap();
        self.paths[photo] = to;
        self.session.send(FolderAction::ChangedOnDisk);
    }

    fn delete(&mut self, path: &Path) {
        for typed in &mut self.typed {
            if stored_in(path, typed.field).contains(&typed.word) {
                typed.is_given_up = true;
            }
        }
        fs::remove_file(path).unwrap();
        self.session.send(FolderAction::ChangedOnDisk);
    }

    fn add_or_delete_raw(&mut self, photo: usize) {
        if let Some(path) = self.raws[photo].take() {
            self.delete(&path);
            return;
        }
        let path = self.paths[photo].with_extension("nef");
        fs::write(&path, raw_with(&format!("photoshop:Headline='{}'", "I".repeat(photo + 1)))).unwrap();
        self.raws[photo] = Some(path);
        self.session.send(FolderAction::ChangedOnDisk);
    }

    /// In any of the photo's files.
    fn stored(&self, photo: usize, field: Field) -> String {
        self.raws[photo].iter().chain([&self.paths[photo]]).map(|path| stored_in(path, field)).collect()
    }

    fn is_stored(&self, typed: &TypedWord) -> bool {
        self.stored(typed.photo, typed.field).contains(&typed.word)
    }

    fn is_unsaved(&self, typed: &TypedWord) -> bool {
        unsaved::as_text(&self.session.state).contains(&typed.word)
    }

    /// In its own photo's boxes, or in its draft.
    fn is_on_show(&self, typed: &TypedWord) -> bool {
        let state = &self.session.state;
        let mut shots = (0..state.folder.files.len()).map(Shot::first);
        shots.any(|shot| {
            let lines = unsaved::lines(state, &state.file(shot).path);
            state.value(shot, Field::Headline).concat().len() == typed.photo + 1
                && (state.value(shot, typed.field).concat().contains(&typed.word)
                    || lines.iter().any(|line| line.text.contains(&typed.word)))
        })
    }

    fn assert_every_target_has(&self, word: &str) {
        for path in self.session.state.target_paths() {
            let lines = unsaved::lines(&self.session.state, &path);
            assert!(lines.iter().any(|line| line.text.contains(word)), "{word} did not reach {}", path.display());
        }
    }

    fn assert_nothing_is_lost(&self) {
        for typed in self.typed.iter().filter(|typed| !typed.is_given_up) {
            assert!(self.is_unsaved(typed) || self.is_stored(typed), "{} of photo {} is lost", typed.word, typed.photo);
        }
    }

    fn assert_nothing_strayed(&self) {
        for photo in 0..PHOTOS {
            let stored = BOXES.map(|field| self.stored(photo, field)).concat();
            for typed in self.typed.iter().filter(|typed| stored.contains(&typed.word)) {
                let is_its_own = self.typed.iter().any(|other| other.word == typed.word && other.photo == photo);
                assert!(is_its_own, "{} strayed into photo {photo}", typed.word);
            }
        }
    }
}

fn stored_in(path: &Path, field: Field) -> String {
    Photo::open(path).map(|photo| photo.frames[0].fields.get(field).concat()).unwrap_or_default()
}

#[test]
fn typed_text_is_saved_unsaved_or_discarded() {
    check_property(300, prop::collection::vec(happening(), 1..70), |happenings| {
        let mut world = World::new();
        for happening in happenings {
            world.happen(happening);
            world.assert_nothing_is_lost();
        }
        world.finish_all();
        world.assert_nothing_is_lost();
        world.assert_nothing_strayed();
        assert!(!world.session.state.saves.is_busy() || !world.session.state.dialogs.is_empty(), "a save never ended");
    });
}
