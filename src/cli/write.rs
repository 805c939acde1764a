//! The `set` subcommand, and the report of a batch of saves.

use super::arguments::{Consents, Edits, Private, Saving, Set};
use super::console::{Console, Status};
use crate::edit::copy::{IfItExists, save_copy};
use crate::edit::save::{Journal, SaveOptions, Saver, Transaction};
use crate::edit::sheet::Sheet;
use crate::edit::template::Template;
use crate::edit::{Consent, Destination, Edit, FrameEdit, Permissions, Plan};
use crate::error::{Fault, Result};
use crate::library::batch::{self, Outcome};
use crate::library::job::Job;
use crate::metadata::Field;
use crate::metadata::language::Language;
use crate::photo::Stamp;
use crate::store;
use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

impl Consents {
    fn permissions(&self) -> Permissions {
        Permissions {
            newer: self.allow_newer,
            drop_unknown: self.drop_unknown,
            drop_thumbnail: self.drop_thumbnail,
            read_only: self.allow_read_only,
            capture_time: self.allow_capture_time,
            signed: self.allow_signed,
        }
    }
}

impl Saving {
    fn save_options(&self) -> SaveOptions {
        SaveOptions { keep_modified: self.keep_modified, no_journal: self.no_journal }
    }
}

impl Edits {
    fn to_edits(&self) -> Result<Vec<Edit>> {
        #[rustfmt::skip]
        let given = [
            (Field::Caption, self.caption.as_slice()), (Field::Headline, self.headline.as_slice()),
            (Field::Title, self.title.as_slice()), (Field::Creator, &self.creator), (Field::Keywords, &self.keyword),
            (Field::Copyright, self.copyright.as_slice()), (Field::Credit, self.credit.as_slice()),
            (Field::Source, self.source.as_slice()), (Field::Instructions, self.instructions.as_slice()),
            (Field::CaptionWriter, self.caption_writer.as_slice()), (Field::Location, self.location.as_slice()),
            (Field::City, self.city.as_slice()), (Field::State, self.state.as_slice()),
            (Field::Country, self.country.as_slice()), (Field::Rating, self.rating.as_slice()),
            (Field::Orientation, self.orientation.as_slice()), (Field::Gps, self.gps.as_slice()),
            (Field::Taken, self.taken.as_slice()),
        ];
        // Removals come first, so that a place can be replaced in one command.
        let removal =
            |what: &Private| if matches!(what, Private::Location) { Edit::RemoveLocation } else { Edit::RemoveSerials };
        let mut edits: Vec<Edit> = self.remove.iter().map(removal).collect();
        let mut texts = named_fields(&self.field)?;
        for (field, items) in given.into_iter().filter(|(_, items)| !items.is_empty()) {
            texts.entry(field).or_default().splice(..0, items.iter().cloned());
        }
        for (field, items) in texts {
            edits.push(Edit::Set { field, values: field.entered(field.values(items)?)? });
        }
        let field = Field::Keywords;
        edits.extend(
            Some(field.values(&self.add_keyword)?)
                .filter(|values| !values.is_empty())
                .map(|values| Edit::AddItems { field, values }),
        );
        edits.extend(
            Some(field.values(&self.remove_keyword)?)
                .filter(|values| !values.is_empty())
                .map(|values| Edit::RemoveItems { field, values }),
        );
        edits.extend(self.tags.edits()?);
        if self.add_iptc {
            edits.push(Edit::AddIptc);
        }
        Ok(edits)
    }
}

/// The texts that `--field` gives each field, in order.
fn named_fields(arguments: &[String]) -> Result<BTreeMap<Field, Vec<String>>> {
    let mut texts: BTreeMap<Field, Vec<String>> = BTreeMap::new();
    for argument in arguments {
        let Some((name, text)) = argument.split_once('=') else {
            return Err(Fault::refused(format!("“{argument}” should look like job-id=J-17")));
        };
        let Some(field) = Field::named(name) else {
            let names: Vec<&str> = Field::all().map(Field::name).collect();
            return Err(Fault::refused(format!("there is no field “{name}”; the fields are {}", names.join(", "))));
        };
        texts.entry(field).or_default().push(text.to_owned());
    }
    Ok(texts)
}

pub(super) fn set(options: &Set, console: &mut Console) {
    let mut edits = match options.edits.to_edits() {
        Ok(edits) => edits,
        Err(fault) => return console.usage(&fault.to_string()),
    };
    let frame = options.frame.map(|number| number.get() - 1);
    let Some(time_edits) = options.edits.time.to_edits(&options.paths, frame.unwrap_or(0), console) else { return };
    edits.extend(time_edits);
    if let Some(path) = &options.edits.template {
        let Some(template) = console.attempt(path, Template::load(path)) else { return };
        edits.insert(0, Edit::Apply(template));
    }
    if options.saving.consents.drop_unknown && !options.edits.tags.removes_any() {
        edits.push(Edit::DropUnknown);
    }
    if let Some(tag) = &options.edits.language {
        match Language::parse(tag) {
            Ok(language) => put_in_language(&mut edits, language.as_ref(), console),
            Err(fault) => return console.usage(&fault.to_string()),
        }
    }
    if edits.is_empty() && options.edits.from_csv.is_none() && options.tracks.track.is_empty() {
        return console.usage("say what to change, such as --caption TEXT; `cutline set --help` lists every edit");
    }
    let edits: Vec<FrameEdit> = edits.into_iter().map(|edit| FrameEdit { frame, edit }).collect();
    let named = console.expand(&options.paths, options.reading.recursive);
    let files = match &options.edits.from_csv {
        Some(sheet) => sheet_rows(sheet, options, &named, console),
        None => distinct(named).into_iter().map(|path| (path, Vec::new())).collect(),
    };
    let destination = if options.output.is_some() {
        Destination::Copy
    } else if options.sidecar {
        Destination::Sidecar
    } else {
        Destination::Photo
    };
    let job = |(path, own): (PathBuf, Vec<FrameEdit>)| Job {
        path,
        edits: [own, edits.clone()].concat(),
        destination,
        charset: options.reading.encoding,
        ..Job::default()
    };
    let mut jobs: Vec<Job> = files.into_iter().map(job).collect();
    if let Some(roster) = &options.edits.codes
        && super::codes::expand(&mut jobs, roster, options.reading.encoding, console).is_none()
    {
        return;
    }
    let Some(jobs) = options.tracks.place(jobs, frame, options.reading.encoding, console) else { return };
    match (&options.output, &jobs[..]) {
        (None, _) => save(&jobs, &options.saving, console, Console::line),
        (Some(copy), [job]) => set_copy(job, copy, options, console),
        (Some(_), _) => console.usage("-o writes a copy of one file"),
    }
}

fn put_in_language(edits: &mut [Edit], language: Option<&Language>, console: &mut Console) {
    for edit in edits {
        let Edit::Set { field, values } = edit else { continue };
        if language.is_some() && field.is_text() && !field.is_translatable() {
            console.note(&format!("{} is not kept by language, so its one text is set", field.name()));
        }
        *edit = Edit::set_in(language, *field, std::mem::take(values));
    }
}

/// Without a file's further names: shifting its time twice would be wrong.
pub(super) fn distinct(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut seen = HashSet::new();
    paths.retain(|path| match Stamp::read(path).map(|stamp| stamp.identity) {
        Some((0, 0)) | None => seen.insert(Err(path.canonicalize().unwrap_or(path.clone()))),
        Some(identity) => seen.insert(Ok(identity)),
    });
    paths
}

fn sheet_rows(path: &Path, options: &Set, only: &[PathBuf], console: &mut Console) -> Vec<(PathBuf, Vec<FrameEdit>)> {
    let Some(mut sheet) = console.attempt(path, Sheet::read(path, options.reading.encoding)) else { return Vec::new() };
    sheet.notices.iter().for_each(|notice| console.note_on(path, notice));
    sheet.problems.into_iter().for_each(|problem| console.fail(path, &Fault::Refused(problem)));
    let only: HashSet<PathBuf> = only.iter().filter_map(|path| path.canonicalize().ok()).collect();
    sheet
        .files
        .retain(|(file, _)| options.paths.is_empty() || file.canonicalize().is_ok_and(|file| only.contains(&file)));
    sheet.files
}

fn set_copy(job: &Job, copy: &Path, options: &Set, console: &mut Console) {
    let inputs = [&options.edits.from_csv, &options.edits.template, &options.edits.codes].into_iter().flatten();
    let sources = store::Sources::new(inputs.chain(&options.tracks.track).cloned());
    if console.attempt(copy, sources.check_spared_by(copy)).is_none() {
        return;
    }

    let (photo, plan) = match job.open_and_plan() {
        Ok(planned) => planned,
        Err(fault) => return fail(&job.path, &fault, console),
    };
    let permissions = options.saving.consents.permissions().for_copy();
    if plan.unanswered(permissions).next().is_some() {
        ask(&job.path, &plan, permissions, console);
        return;
    }

    if !options.saving.dry_run {
        let saver = Saver::new(Journal::standard(), options.saving.save_options());
        let if_it_exists = if options.force { IfItExists::Overwrite } else { IfItExists::Refuse };
        if console.attempt(copy, save_copy(&photo, &plan, copy, if_it_exists, &saver)).is_none() {
            return;
        }
    }
    let action = plan.transactions.first().map_or("nothing to change", |transaction| &transaction.action);
    let done =
        format!("{}{action}", if options.saving.dry_run && !plan.changes.is_empty() { "would have " } else { "" });
    console.line(&format!("{}: {done}", copy.display()));
    tell_details(copy, &plan, options.saving.dry_run, console, Console::line);
}

/// Reports a failure to save, with the way round it where there is one.
fn fail(path: &Path, fault: &Fault, console: &mut Console) {
    let remedy = match fault {
        Fault::Incomplete => {
            "If it will stay so, `set --sidecar` keeps the edits beside it, and `set -o COPY` saves a copy"
        }
        Fault::NeedsSidecar(_) => "`set --sidecar` leaves it alone and keeps the edits beside it",
        _ => return console.fail(path, fault),
    };
    console.fail(path, &Fault::refused(format!("not saved: {fault}. {remedy}.")));
}

/// `say` takes the lines that tell what was done.
pub(super) fn save(jobs: &[Job], options: &Saving, console: &mut Console, say: fn(&mut Console, &str)) {
    let permissions = options.consents.permissions();
    let saver = (!options.dry_run).then(|| Saver::new(Journal::standard(), options.save_options()));
    let mut is_any_done = false;
    console.begin(jobs.len());
    batch::run(jobs, permissions, saver.as_ref(), |job, outcome| {
        match outcome {
            Outcome::Done(plan) => {
                is_any_done = true;
                tell(&job.path, &plan, options.dry_run, console, say);
            }
            Outcome::Asks(plan) => {
                if options.dry_run {
                    tell(&job.path, &plan, true, console, say);
                }
                ask(&job.path, &plan, permissions, console);
            }
            Outcome::Failed(fault) => fail(&job.path, &fault, console),
        }
        console.advance();
        ControlFlow::Continue(())
    });

    if let Some(saver) = saver {
        saver.finish();
    }
    if options.no_journal && is_any_done {
        console.note("with --no-journal, this save and earlier ones of the same files cannot be reverted");
    }
}

/// What a save does, and in which files if a sidecar is among them.
fn describe(transactions: &[Transaction], is_dry_run: bool) -> String {
    let Some(first) = transactions.first() else { return "nothing to change".into() };
    let sidecars = transactions.iter().filter(|transaction| transaction.is_for_sidecar());
    let sidecars = Vec::from_iter(sidecars.map(|sidecar| sidecar.target.display().to_string())).join(" and in ");
    let place = if sidecars.is_empty() {
        String::new()
    } else if first.is_for_sidecar() {
        format!(" (in {sidecars})")
    } else {
        format!(" (in the file and in {sidecars})")
    };
    format!("{}{}{place}", if is_dry_run { "would have " } else { "" }, first.action)
}

fn tell(path: &Path, plan: &Plan, is_dry_run: bool, console: &mut Console, say: fn(&mut Console, &str)) {
    let done = describe(&plan.transactions, is_dry_run);
    say(console, &format!("{}: {done}", path.display()));
    tell_details(path, plan, is_dry_run, console, say);
}

fn tell_details(path: &Path, plan: &Plan, is_dry_run: bool, console: &mut Console, say: fn(&mut Console, &str)) {
    for change in plan.changes.iter().filter(|_| is_dry_run) {
        let frame = if plan.frame_count > 1 { format!("frame {}, ", change.frame + 1) } else { String::new() };
        let shown = |text: &str| if text.is_empty() { "(none)".into() } else { format!("“{text}”") };
        say(console, &format!("  {frame}{}: {} → {}", change.what, shown(&change.old), shown(&change.new)));
    }
    plan.notices.iter().for_each(|notice| console.note_on(path, notice));
}

fn ask(path: &Path, plan: &Plan, permissions: Permissions, console: &mut Console) {
    for consent in plan.unanswered(permissions) {
        let remedy = match consent {
            Consent::Newer { .. } => {
                "--allow-newer saves it and keeps its unknown tags, adding --drop-unknown removes them, and -o COPY saves a copy"
            }
            Consent::DropUnknown { .. } => "--drop-unknown allows that",
            Consent::DropThumbnail { .. } => "--drop-thumbnail allows that",
            Consent::ReadOnly => "--allow-read-only saves it all the same",
            Consent::Signed => {
                "`set --sidecar` leaves it alone and keeps the edits beside it, and --allow-signed saves it all the same"
            }
            Consent::CaptureTime { .. } => "--allow-capture-time allows that",
        };
        console.note_on(path, &format!("not saved: {consent}. {remedy}."));
        consent.tags().iter().for_each(|tag| console.note(&format!("  unknown tag: {tag}")));
    }
    console.raise(Status::NeedsConsent);
}
