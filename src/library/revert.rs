//! Reverts many files. One that fails never stops the others.

use crate::edit::save::{GROUP, History, Journal, Reversal, SaveOptions, Saver, Transaction};
use crate::error::{Fault, Result};
use crate::library::folder;
use crate::platform;
use rayon::prelude::*;
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RevertOptions {
    /// Revert a file only if its last save was part of this batch.
    pub only_batch: Option<u64>,
    pub allow_read_only: bool,
}

pub(crate) struct Reverted {
    pub path: PathBuf,
    /// The action that was undone, or why it was not.
    pub outcome: Result<String>,
}

/// Undoes the last save of each path.
pub(crate) fn revert(journal: &Journal, paths: &[PathBuf], options: RevertOptions) -> Result<Vec<Reverted>> {
    let history = History::read(journal)?;
    let saver = Saver::new(Some(journal.clone()), SaveOptions::default());
    let mut reverted = Vec::new();
    for group in paths.chunks(GROUP) {
        let planned: Vec<Result<Vec<Transaction>>> = match group {
            [only] => vec![plan(&history, only, options)],
            _ => group.par_iter().map(|path| plan(&history, path, options)).collect(),
        };
        let saves: Vec<&[Transaction]> = planned.iter().flatten().map(Vec::as_slice).collect();
        let mut results = saver.commit(&saves).into_iter();

        for (path, transactions) in group.iter().zip(planned) {
            let outcome = transactions.and_then(|transactions| {
                results.next().unwrap_or(Err(Fault::Cancelled))?;
                Ok(transactions[0].action.clone())
            });
            reverted.push(Reverted { path: path.clone(), outcome });
        }
    }
    Ok(reverted)
}

/// Undoes the last save of `photo`, and of those `companions` whose last save was part of the same batch.
pub(crate) fn revert_together(
    journal: &Journal,
    photo: PathBuf,
    mut companions: Vec<PathBuf>,
    options: RevertOptions,
) -> Result<Vec<Reverted>> {
    if !companions.is_empty() {
        let history = History::read(journal)?;
        let batch_of = |path: &Path| history.last_save(path).ok().flatten().map(|save| save.batch);
        let batch = batch_of(&photo);
        companions.retain(|companion| batch.is_some() && batch_of(companion) == batch);
    }
    revert(journal, &[vec![photo], companions].concat(), options)
}

fn plan(history: &History, path: &Path, options: RevertOptions) -> Result<Vec<Transaction>> {
    if options.only_batch.is_some() && !path.try_exists()? {
        return Err(Fault::refused(
            "it is no longer there; if it has moved, revert it, or its folder, under the new name",
        ));
    }
    let Reversal { batch, transactions } = history.reversal(path)?;
    if options.only_batch.is_some_and(|wanted| wanted != batch) {
        return Err(Fault::refused("it has been saved again since; revert that save first"));
    }
    let is_read_only = transactions.iter().any(|transaction| transaction.stamp.is_some_and(|stamp| stamp.read_only));
    if is_read_only && !options.allow_read_only {
        return Err(Fault::ReadOnly);
    }
    Ok(transactions)
}

/// Undoes a whole batch. A photo that is no longer where it was saved is looked for in its old folder, and beside
/// `near`.
pub(crate) fn revert_batch(
    journal: &Journal,
    batch: u64,
    near: Option<&Path>,
    options: RevertOptions,
) -> Result<Vec<Reverted>> {
    let history = History::read(journal)?;
    let mut unreadable = Vec::new();
    let mut members = Vec::new();
    for save in history.saves().iter().rev().filter(|save| save.batch == batch) {
        match journal.photo_of(save) {
            Ok(path) => members.push(path),
            Err(fault) => unreadable.push(Reverted { path: journal.folder().to_owned(), outcome: Err(fault) }),
        }
    }

    follow_moved(journal, &history, batch, near, &mut members);
    let mut seen = HashSet::new();
    members.retain(|path| seen.insert(path.clone()));

    let mut reverted = revert(journal, &members, RevertOptions { only_batch: Some(batch), ..options })?;
    reverted.append(&mut unreadable);
    Ok(reverted)
}

/// Puts the present paths of renamed photos in place of the old. One that is not found keeps its old path, and fails
/// under that.
fn follow_moved(journal: &Journal, history: &History, batch: u64, near: Option<&Path>, members: &mut [PathBuf]) {
    let missing: Vec<usize> = (0..members.len()).filter(|&index| !members[index].exists()).collect();
    if missing.is_empty() {
        return;
    }

    let neighbours = missing.iter().map(|&index| members[index].as_path()).chain(near);
    let folders: BTreeSet<PathBuf> = neighbours.map(|path| platform::folder_of(path).to_owned()).collect();
    for file in folders.iter().flat_map(|folder| folder::list(folder, false).unwrap_or_default()) {
        if let Ok(Some(save)) = history.last_save(&file)
            && save.batch == batch
            && let Ok(old_path) = journal.photo_of(save)
            && let Some(&index) = missing.iter().find(|&&index| members[index] == old_path)
        {
            members[index] = file;
        }
    }
}
