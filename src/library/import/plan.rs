//! Gives each new file its number and its name, and finds the clashes, before anything is written.

use crate::error::Result;
use crate::library::import::OTHER_FILES;
use crate::library::import::card::{Card, CardShot};
use crate::library::import::marks::Mark;
use crate::library::import::names::{Holder, Names, variants};
use crate::library::import::recognition::{KnownFile, KnownShot, Recogniser, Standing};
use crate::library::import::record::{ImportRecord, Reservation};
use crate::library::import::report::{Note, Trouble};
use crate::store::StoredPath;
use std::collections::{HashMap, HashSet, VecDeque};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

pub(super) struct Plan<'a> {
    pub shots: Vec<PlannedShot<'a>>,
    /// The numbers that the record lacks.
    pub reservations: Vec<Reservation>,
    pub notes: Vec<Note>,
}

pub(super) struct PlannedShot<'a> {
    pub known: KnownShot<'a>,
    pub folder: PathBuf,
    pub stem: OsString,
}

impl<'a> PlannedShot<'a> {
    pub(super) fn new_files(&self) -> impl Iterator<Item = &KnownFile<'a>> {
        self.known.files.iter().filter(|file| file.standing == Standing::New)
    }

    pub(super) fn name_of(&self, file: &KnownFile) -> OsString {
        self.known.source.name_under(file.source, &self.stem)
    }
}

impl<'a> Plan<'a> {
    pub(super) fn new(card: &'a Card, recogniser: &Recogniser) -> Result<Self> {
        let Recogniser { order, record, .. } = recogniser;
        let reserved = unused_reservations(record);
        let plan = Self { shots: Vec::new(), reservations: Vec::new(), notes: card.unreadable.clone() };
        let mut planner = Planner { plan, recogniser, reserved, last_number: record.last_number() };

        let mut beside_photos = Names::read(order.destination.clone())?;
        let mut set_apart = Names::read(order.destination.join(OTHER_FILES))?;
        for shot in recogniser.recognise(card)? {
            recogniser.progress.check()?;
            let names = if shot.source.is_set_apart() { &mut set_apart } else { &mut beside_photos };
            planner.add(shot, names);
        }
        Ok(planner.plan)
    }

    pub(super) fn has_clashes(&self) -> bool {
        self.notes.iter().any(|note| note.trouble == Trouble::Clash)
    }
}

/// By the mark and the name of a shot's first file.
fn unused_reservations(record: &ImportRecord) -> HashMap<(Mark, PathBuf), VecDeque<u32>> {
    let used: HashSet<u32> = record.entries.iter().filter_map(|entry| entry.number).collect();
    let mut unused: HashMap<(Mark, PathBuf), VecDeque<u32>> = HashMap::new();
    for Reservation { source, mark, number } in &record.reservations {
        if !used.contains(number) {
            unused.entry((*mark, source.to_path())).or_default().push_back(*number);
        }
    }
    unused
}

struct Planner<'a, 'r> {
    plan: Plan<'a>,
    recogniser: &'r Recogniser<'r>,
    reserved: HashMap<(Mark, PathBuf), VecDeque<u32>>,
    last_number: u32,
}

/// The stem that a shot should have.
struct Wish {
    stem: OsString,
    /// Whether the user chose it, so that another will not do.
    is_firm: bool,
}

impl<'a> Planner<'a, '_> {
    fn add(&mut self, mut shot: KnownShot<'a>, names: &mut Names) {
        let mut stem = OsString::new();
        if shot.files.iter().any(|file| file.standing == Standing::New) {
            let wish = self.wish(&mut shot);
            stem = self.settle_stem(&shot, &wish, names);
            self.remark_on_second_copies(&shot, &wish.stem, &stem);
        }

        for file in &mut shot.files {
            let name = shot.source.name_under(file.source, &stem);
            match (&file.standing, names.holder(&name)) {
                (Standing::New, Some(holder)) if self.is_copy(file, holder) => {
                    file.standing = Standing::Present(holder.path.clone());
                }
                (Standing::New, Some(_)) | (Standing::Present(_), _) => {}
                (Standing::New, None) => names.take(&name, file.source),
                (Standing::Gone(copy), _) => {
                    let why = format!("it was imported as {}, which is no longer in the destination", copy.display());
                    self.plan.notes.push(Note::new(&file.source.path, Trouble::Gone, &why));
                }
            }
        }
        self.plan.shots.push(PlannedShot { known: shot, folder: names.folder.clone(), stem });
    }

    fn wish(&mut self, shot: &mut KnownShot) -> Wish {
        if let Some(stem) = shot.present_copies().next().and_then(Path::file_stem) {
            return Wish { stem: stem.to_owned(), is_firm: false };
        }
        let source = shot.source;
        if !source.is_photo() {
            return Wish { stem: source.visible_stem(), is_firm: false };
        }

        let pattern = self.recogniser.order.pattern.as_ref();
        if let Some(Err(why)) = pattern.map(|pattern| pattern.stem(&source.facts, 1)) {
            let why = format!("it keeps its own name: {why}");
            self.plan.notes.push(Note::new(&source.files[0].path, Trouble::Remark, &why));
            return Wish { stem: source.visible_stem(), is_firm: false };
        }
        let number = shot.number.unwrap_or_else(|| self.number_for(source));
        shot.number = Some(number);
        let stem = pattern.and_then(|pattern| pattern.stem(&source.facts, number as usize).ok());
        Wish { stem: stem.map_or_else(|| source.visible_stem(), OsString::from), is_firm: !shot.was_imported }
    }

    fn number_for(&mut self, shot: &CardShot) -> u32 {
        let first = &shot.files[0];
        if let Some(number) = self.reserved.get_mut(&(first.mark, first.name().into())).and_then(VecDeque::pop_front) {
            return number;
        }
        self.last_number = self.last_number.saturating_add(1);
        let source = StoredPath::new(Path::new(first.name()));
        self.plan.reservations.push(Reservation { source, mark: first.mark, number: self.last_number });
        self.last_number
    }

    fn remark_on_second_copies(&mut self, shot: &KnownShot, wished: &OsStr, stem: &OsStr) {
        for file in shot.files.iter().filter(|file| file.standing == Standing::New) {
            let name = shot.source.name_under(file.source, stem);
            let why = if let Some(copy) = &file.altered_copy {
                format!("its copy {} is damaged or has another picture now", copy.display())
            } else if stem != wished && shot.present_copies().next().is_some() {
                format!("{} is there already, and differs", shot.source.name_under(file.source, wished).display())
            } else {
                continue;
            };
            let why = format!("{why}, so it is copied as {}", name.display());
            self.plan.notes.push(Note::new(&file.source.path, Trouble::Remark, &why));
        }
    }

    fn settle_stem(&mut self, shot: &KnownShot, wish: &Wish, names: &Names) -> OsString {
        if !wish.is_firm {
            // What comes again may rejoin its own shot, but under another stem it would join a stranger's.
            let joins_a_stranger = |stem: &OsStr| shot.was_imported && stem != wish.stem && names.has_photo(stem);
            let is_free = |stem: &OsString| !joins_a_stranger(stem) && self.obstacle(shot, stem, names).is_none();
            return variants(&wish.stem).find(is_free).unwrap_or_default();
        }
        if let Some(holder) = self.obstacle(shot, &wish.stem, names) {
            let stem = wish.stem.display();
            let other = holder.path.display();
            let why = if holder.is_on_card {
                format!("it would be called {stem}, and so would {other}")
            } else {
                format!("it would be called {stem}, but {other} is there already")
            };
            self.plan.notes.push(Note::new(&shot.source.files[0].path, Trouble::Clash, &why));
        }
        wish.stem.clone()
    }

    fn obstacle<'n>(&self, shot: &KnownShot, stem: &OsStr, names: &'n Names) -> Option<&'n Holder> {
        for file in shot.files.iter().filter(|file| file.standing == Standing::New) {
            let name = shot.source.name_under(file.source, stem);
            let obstacle = match names.holder(&name) {
                Some(holder) if self.is_copy(file, holder) => None,
                Some(holder) => Some(holder),
                None if shot.was_imported => None,
                None => names.false_companion(&name, file.source, shot.source),
            };
            if obstacle.is_some() {
                return obstacle;
            }
        }
        None
    }

    /// Whether somebody has copied it there by other means. A link to the card is no copy.
    fn is_copy(&self, file: &KnownFile, holder: &Holder) -> bool {
        let Recogniser { depth, progress, .. } = self.recogniser;
        !holder.is_on_card && !holder.path.is_symlink() && file.has_bytes_of(&holder.path, *depth, progress)
    }
}
