//! Carries out an import, a shot at a time. One that fails never stops the others.

use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::edit::template::has_variables;
use crate::error::{Fault, Result};
use crate::library::import::backup::{Backup, Original};
use crate::library::import::card::{Card, CardFile, Kind};
use crate::library::import::marks::Mark;
use crate::library::import::plan::{Plan, PlannedShot};
use crate::library::import::recognition::{Depth, Recogniser};
use crate::library::import::record::{ImportRecord, ImportedFile, RecordFile};
use crate::library::import::report::{Note, Report, Trouble};
use crate::library::import::staging::{self, StagingFolder};
use crate::library::import::{Order, places, templating};
use crate::library::transfer::copy::{Digest, copy_verified};
use crate::store::StoredPath;
use std::path::{Path, PathBuf};

pub(crate) enum Event<'a> {
    /// The destination exists, and no names clash.
    Began {
        shots: usize,
    },
    Arrived {
        from: &'a Path,
        to: &'a Path,
    },
    ShotDone,
}

/// An error means that nothing was copied.
pub(crate) fn import(order: &Order, disk: &Disk, progress: &Progress, tell: &mut dyn FnMut(Event)) -> Result<Report> {
    places::check(order)?;
    for line in order.template.iter().flat_map(|template| &template.fields) {
        has_variables(&line.text).map_err(|why| Fault::refused(format!("in the template, {why}")))?;
    }
    let destination = &order.destination;
    let card = Card::read(&order.sources, progress)?;

    let mut record_file = RecordFile::open(destination)?;
    let record = match &mut record_file {
        Some(file) => file.read()?,
        None => ImportRecord::default(),
    };
    staging::recover(disk, destination, &record)?;

    let plan = Plan::new(&card, &Recogniser { order, record: &record, depth: Depth::Thorough, progress })?;
    let mut report = Report { notes: plan.notes.clone(), has_backup: order.backup.is_some(), ..Report::default() };
    if plan.has_clashes() {
        report.notes.retain(|note| note.trouble == Trouble::Clash);
        return Ok(report);
    }

    for folder in order.backup.iter().chain([destination]) {
        places::create_folder(disk, folder).map_err(|error| cannot_write(folder, error.into()))?;
    }
    let record_file = match record_file {
        Some(file) => file,
        None => RecordFile::create(disk, destination).map_err(|fault| cannot_write(destination, fault))?,
    };
    record_file.reserve(disk, plan.reservations).map_err(|fault| cannot_write(destination, fault))?;

    let run = Run { order, disk, progress, record_file, last_stage: record.last_stage(), report, tell };
    Ok(run.all(&plan.shots))
}

fn cannot_write(folder: &Path, fault: Fault) -> Fault {
    Fault::refused(fault.in_file(folder).to_string())
}

struct Run<'a> {
    order: &'a Order,
    disk: &'a Disk,
    progress: &'a Progress,
    record_file: RecordFile,
    last_stage: u32,
    report: Report,
    tell: &'a mut dyn FnMut(Event),
}

/// A verified copy on a stage.
struct Staged<'a> {
    source: &'a CardFile,
    path: PathBuf,
    digest: Digest,
}

impl Run<'_> {
    fn all(mut self, shots: &[PlannedShot]) -> Report {
        (self.tell)(Event::Began { shots: shots.len() });
        self.progress.begin(shots.len());
        for shot in shots {
            self.one(shot);
            (self.tell)(Event::ShotDone);
            if self.progress.step().is_err() {
                self.report.was_stopped = true;
                break;
            }
        }
        staging::tidy(&self.order.destination);
        self.report.notes.sort_by_key(|note| note.trouble);
        self.report
    }

    fn one(&mut self, shot: &PlannedShot) {
        self.report.present.add_present(&shot.known);
        if shot.new_files().next().is_none() {
            self.back_up(shot, &[]);
            return;
        }

        let earlier_notes = self.report.notes.len();
        if let Err(fault) = self.bring(shot) {
            // What was said of copies that did not arrive no longer holds.
            self.report.notes.truncate(earlier_notes);
            for file in shot.new_files() {
                self.note(file.source, Trouble::NotCopied, &fault);
            }
            self.back_up(shot, &[]);
        }
    }

    fn bring(&mut self, shot: &PlannedShot) -> Result<()> {
        self.last_stage = self.last_stage.checked_add(1).ok_or_else(|| Fault::malformed("the record is damaged"))?;
        let stage = StagingFolder::create(self.disk, &self.order.destination, self.last_stage)?;
        let (staged, entries) = match self.prepare(shot, &stage) {
            Ok((staged, entries)) if !staged.is_empty() => (staged, entries),
            unprepared => {
                // The next run clears what cannot be cleared now.
                stage.discard().ok();
                return unprepared.map(drop);
            }
        };

        // The line may be in the record even if this fails, so the stage stays for the next run to judge.
        self.record_file.add(self.disk, stage.number, entries)?;
        let taken = stage.place(&shot.folder)?;
        self.count_arrivals(shot, &staged, taken);
        Ok(())
    }

    fn prepare<'c>(
        &mut self,
        shot: &PlannedShot<'c>,
        stage: &StagingFolder,
    ) -> Result<(Vec<Staged<'c>>, Vec<ImportedFile>)> {
        let staged = self.copy_to_stage(shot, stage)?;
        self.back_up(shot, &staged);
        self.progress.check()?;

        for photo in staged.iter().filter(|file| file.source.kind == Kind::Photo) {
            self.apply_template(photo)?;
        }
        self.disk.sync_folder(&stage.folder)?;

        let folder = shot.folder.strip_prefix(&self.order.destination).unwrap_or(Path::new(""));
        let mut entries = Vec::new();
        for file in &staged {
            entries.push(ImportedFile {
                source: StoredPath::new(Path::new(file.source.name())),
                mark: file.source.mark,
                digest: file.digest.to_hex(),
                copy: StoredPath::new(&folder.join(file.path.file_name().unwrap_or_default())),
                picture: Mark::of_picture(&file.path)?,
                number: shot.known.number,
            });
        }
        Ok((staged, entries))
    }

    /// A file that the card cannot give is left out. After any other failure the shot waits, to arrive whole later.
    fn copy_to_stage<'c>(&mut self, shot: &PlannedShot<'c>, stage: &StagingFolder) -> Result<Vec<Staged<'c>>> {
        let mut staged = Vec::new();
        for file in shot.new_files() {
            let path = stage.folder.join(shot.name_of(file));
            match copy_verified(self.disk, &file.source.path, &path, self.progress) {
                Ok(digest) => staged.push(Staged { source: file.source, path, digest }),
                Err(fault @ Fault::Io(_)) if file.source.path.exists() && file.digest(self.progress).is_none() => {
                    self.note(file.source, Trouble::NotCopied, &fault);
                }
                Err(fault) => return Err(fault),
            }
        }
        Ok(staged)
    }

    fn back_up(&mut self, shot: &PlannedShot, staged: &[Staged]) {
        let Some(folder) = &self.order.backup else { return };
        let mut originals = Vec::new();
        for file in &shot.known.files {
            if let Some(copy) = staged.iter().find(|copy| copy.source.path == file.source.path) {
                originals.push(Original { file: file.source, bytes: &copy.path, digest: copy.digest });
            } else if let Some(digest) = file.digest(self.progress) {
                originals.push(Original { file: file.source, bytes: &file.source.path, digest });
            } else {
                self.note(file.source, Trouble::NotBackedUp, &Fault::refused("it cannot be read"));
            }
        }

        let fates = Backup { folder, disk: self.disk, progress: self.progress }.keep(shot.known.source, &originals);
        for (original, fate) in originals.iter().zip(fates) {
            if let Err(fault) = fate {
                self.note(original.file, Trouble::NotBackedUp, &fault);
            }
        }
    }

    fn apply_template(&mut self, photo: &Staged) -> Result<()> {
        let mut remarks = Vec::new();
        match self.order.template.as_ref().map(|template| templating::plan(&photo.path, template, self.order)) {
            Some(Ok(plan)) => {
                templating::write(self.disk, &plan)?;
                remarks.extend(plan.notices);
                remarks.extend(templating::defect(&photo.path));
            }
            Some(Err(why)) => self.note(photo.source, Trouble::NoTemplate, &why),
            None => remarks.extend(templating::defect(&photo.path)),
        }
        for remark in remarks {
            self.report.notes.push(Note::new(&photo.source.path, Trouble::Remark, &remark));
        }
        Ok(())
    }

    fn count_arrivals(&mut self, shot: &PlannedShot, staged: &[Staged], mut taken: Vec<PathBuf>) {
        let mut arrived = Vec::new();
        for file in staged {
            let to = shot.folder.join(file.path.file_name().unwrap_or_default());
            if taken.contains(&to) {
                taken.retain(|path| *path != to);
                self.note(file.source, Trouble::NotCopied, &Fault::Exists);
            } else {
                (self.tell)(Event::Arrived { from: &file.source.path, to: &to });
                arrived.push(file.source);
            }
        }
        for sidecar in taken {
            let why = Fault::refused(format!("its sidecar {} is there already, and stays", sidecar.display()));
            self.note(&shot.known.source.files[0], Trouble::NoTemplate, &why);
        }
        self.report.copied.add_shot(arrived.into_iter());
    }

    /// A stop makes whatever is under way fail, and is told once, for the whole import.
    fn note(&mut self, file: &CardFile, trouble: Trouble, fault: &Fault) {
        if self.progress.check().is_ok() || trouble == Trouble::NoTemplate {
            self.report.notes.push(Note::new(&file.path, trouble, fault));
        }
    }
}
