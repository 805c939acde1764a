//! Planning writes nothing. It gives the changes, the consents needed and the exact bytes, already checked by
//! reading them back. The window, a dry run and the save itself all use this one plan.

mod builder;
pub(crate) mod completeness;
mod extend_xmp;
mod fields;
mod history;
mod listed_tags;
mod log;
mod new_ifds;
mod packets;
mod privacy;
mod resolve;
mod room;
mod sidecar;
pub(crate) mod single_tags;
mod store_blocks;
mod taken;
#[cfg(test)]
mod tests;
mod translate;
mod verify;

pub(crate) use log::Change;

use crate::container::Source;
use crate::edit::save::{Method, Target, Transaction};
use crate::edit::{Consent, FrameEdit, Permissions};
use crate::error::{Fault, Result};
use crate::format::Writing;
use crate::photo::sidecar::Sidecar;
use crate::photo::{Photo, credentials, standards};
use builder::PlanBuilder;
use chrono::{DateTime, FixedOffset};
use privacy::Blanking;
use sidecar::NewSidecars;

/// Where the edits are to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Destination {
    /// Into the photo, unless it is a raw file. A sidecar that it has is kept in step.
    #[default]
    Photo,
    /// Into the sidecar alone.
    Sidecar,
    /// As `Photo`, but the result becomes a new file, so the original is at no risk.
    Copy,
    /// Into a file that is being made for someone else, which starts without a history.
    NewFile,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub changes: Vec<Change>,
    pub consents: Vec<Consent>,
    /// What the user should know, though it needs no answer.
    pub notices: Vec<String>,
    pub frame_count: usize,
    /// One for each file that would change: the photo first, then its sidecars.
    pub transactions: Vec<Transaction>,
    /// The sidecar as the save would leave it, if there would be one.
    pub sidecar: Option<Sidecar>,
}

impl Plan {
    pub(crate) fn new(photo: &Photo, edits: &[FrameEdit]) -> Result<Self> {
        Self::to(Destination::Photo, photo, edits)
    }

    pub(crate) fn to(destination: Destination, photo: &Photo, edits: &[FrameEdit]) -> Result<Self> {
        photo.if_fully_read(Self::build(destination, photo, edits, chrono::Local::now().fixed_offset()))
    }

    /// With `now` as the time in the history.
    pub(crate) fn at(photo: &Photo, edits: &[FrameEdit], now: DateTime<FixedOffset>) -> Result<Self> {
        photo.if_fully_read(Self::build(Destination::Photo, photo, edits, now))
    }

    fn build(destination: Destination, photo: &Photo, edits: &[FrameEdit], now: DateTime<FixedOffset>) -> Result<Self> {
        if let Some(sidecar) = &photo.sidecar {
            sidecar.check_read()?;
        }
        let spares_file = destination == Destination::Sidecar || photo.policy().writing == Writing::Sidecar;
        let blanking = if spares_file { Blanking::default() } else { Blanking::find(photo, edits)? };
        let blanked = blanking.applied_to(photo)?;

        let mut builder = PlanBuilder::new(blanked.as_ref().unwrap_or(photo), &blanking, now)?;
        if spares_file {
            builder.policy.writing = Writing::Sidecar;
        }
        builder.writes_history = destination != Destination::NewFile;
        builder.apply(edits)?;

        let NewSidecars { sidecar, transactions: of_sidecars } = NewSidecars::of(&builder)?;

        let mut transactions = Vec::new();
        if !builder.log.changes.is_empty() {
            transactions.extend(file_transaction(&mut builder, destination, sidecar.clone())?);
            transactions.extend(of_sidecars);
            builder.name_unreadable_sidecar();
        }
        transactions.retain(|transaction| !transaction.splices.is_empty());

        let consents = consents_needed(&builder, &transactions);
        let changes = if transactions.is_empty() { Vec::new() } else { builder.log.changes };
        let frame_count = photo.frames.len();
        Ok(Self { changes, consents, notices: builder.log.notices, frame_count, transactions, sidecar })
    }

    pub(crate) fn unanswered(&self, permissions: Permissions) -> impl Iterator<Item = &Consent> {
        self.consents.iter().filter(move |consent| !permissions.allow(consent))
    }

    /// The photo's bytes as the save would leave them.
    pub(crate) fn photo_bytes(&self, photo: &Photo) -> Source {
        match self.transactions.iter().find(|transaction| !transaction.is_for_sidecar()) {
            Some(transaction) => photo.source.spliced(&transaction.splices),
            None => photo.source.clone(),
        }
    }
}

/// Verifies the photo as it would read beside `sidecar`, and gives the transaction that writes it, if it is written.
fn file_transaction(
    builder: &mut PlanBuilder,
    destination: Destination,
    sidecar: Option<Sidecar>,
) -> Result<Option<Transaction>> {
    let photo = builder.photo;
    let method = match builder.policy.writing {
        Writing::Patch => Method::Patch,
        Writing::Replace => Method::Replace,
        Writing::Sidecar => {
            verify::verify(builder, photo.reparse(photo.source.clone(), sidecar), &[])?;
            return Ok(None);
        }
    };
    if completeness::is_cut_short(photo) {
        if destination != Destination::Copy {
            return Err(Fault::Incomplete);
        }
        builder.log.notice("The original ends before its picture does, and so does the copy.");
    }

    if destination == Destination::Copy && credentials::are_present(photo) {
        builder.log.notice("The copy's Content Credentials do not validate, since it differs from what was signed.");
    }

    builder.furnish_new_block();
    builder.tell_of_unreadable_history();
    let splices = room::fit(builder)?;
    verify::verify(builder, photo.reparse(photo.source.spliced(&splices), sidecar), &splices)?;

    let splices = builder.blanking.followed_by(splices);
    let target = Target { path: photo.path.clone(), stamp: Some(photo.stamp) };
    Ok(Some(Transaction::new(&photo.path, target, method, splices, builder.log.summary())))
}

fn consents_needed(builder: &PlanBuilder, transactions: &[Transaction]) -> Vec<Consent> {
    let mut consents = Vec::new();
    if transactions.is_empty() {
        return consents;
    }
    if transactions.iter().any(|transaction| !transaction.is_for_sidecar()) {
        if credentials::are_present(builder.photo) {
            consents.push(Consent::Signed);
        }
        consents.extend(consent_to_newer_version(builder));
    }
    consents.extend(builder.log.consents.iter().cloned());
    if transactions.iter().any(|transaction| transaction.stamp.is_some_and(|stamp| stamp.read_only)) {
        consents.push(Consent::ReadOnly);
    }
    consents
}

fn consent_to_newer_version(builder: &PlanBuilder) -> Option<Consent> {
    let photo = builder.photo;
    let versions = standards::newer_versions(photo);
    if versions.is_empty() {
        return None;
    }
    let mut unknown = Vec::new();
    for &index in builder.log.actions.keys() {
        unknown.extend(standards::unknown_tags(photo, &photo.frames[index]));
    }
    Some(Consent::Newer { versions, unknown })
}
