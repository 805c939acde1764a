//! Applies the template to a copy that has no name yet. Nobody else can be editing it, and a crash only costs the
//! copy, so this needs neither the lock nor the journal of a save.

use crate::container::Source;
use crate::edit::plan::completeness::is_cut_short;
use crate::edit::save::Disk;
use crate::edit::template::Template;
use crate::edit::{Edit, FrameEdit, Permissions, Plan};
use crate::error::{Fault, Result};
use crate::library::import::Order;
use crate::library::job::Job;
use crate::photo::Photo;
use crate::platform;
use std::path::Path;

/// What the user should know of a photo that is copied as it is.
pub(super) fn defect(path: &Path) -> Option<String> {
    match Photo::open(path) {
        Ok(photo) if is_cut_short(&photo) => Some("it is copied as it is, but ends before its picture does".into()),
        Ok(_) => None,
        Err(why) => Some(format!("it is copied as it is, but Cutline cannot open it: {why}")),
    }
}

/// Fails if this photo cannot take the template, or not without a question that nobody is there to answer.
pub(super) fn plan(path: &Path, template: &Template, order: &Order) -> Result<Plan> {
    let job = Job {
        path: path.to_owned(),
        edits: vec![FrameEdit::everywhere(Edit::Apply(template.clone()))],
        destination: order.edits_go_to,
        adds_iptc: order.adds_iptc,
        ..Job::default()
    };
    let plan = job.plan()?;
    if let Some(question) = plan.unanswered(Permissions::default()).next() {
        return Err(Fault::refused(question.to_string()));
    }
    Ok(plan)
}

/// Fails if the disk does.
pub(super) fn write(disk: &Disk, plan: &Plan) -> Result<()> {
    for transaction in &plan.transactions {
        let target = &transaction.target;
        let old = if transaction.stamp.is_some() { Source::open(target)? } else { Source::join([]) };
        let temporary = target.with_file_name(".template");
        write_verified(disk, &temporary, &old.spliced(&transaction.splices))?;
        // Windows replaces no file that is open.
        drop(old);
        disk.rename(&temporary, target)?;
    }
    Ok(())
}

fn write_verified(disk: &Disk, path: &Path, bytes: &Source) -> Result<()> {
    let file = disk.create(path, false)?;
    bytes.stream(|at, piece| disk.write(&file, at, piece))?;
    disk.sync(&file)?;

    platform::forget_cached(&file);
    let mut is_same = true;
    bytes.stream(|at, piece| {
        let mut read = vec![0; piece.len()];
        platform::read_exact_at(&file, &mut read, at)?;
        is_same &= read == piece;
        Ok(())
    })?;
    if is_same {
        Ok(())
    } else {
        Err(Fault::refused("it did not read back as it was written; the disk may be failing"))
    }
}
