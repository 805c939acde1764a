//! Removes location or serial numbers. What the ordinary edit cannot reach is blanked first, and places that may still
//! hold some are named.

use crate::container::{IfdId, Splice};
use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::log::{Change, Verb};
use crate::edit::{Edit, FrameEdit, PLACE};
use crate::error::Result;
use crate::format::BlockKind;
use crate::metadata::xml::Name;
use crate::photo::Photo;
use crate::photo::blocks::Home;
use crate::privacy::{self, Findings, Place, Secret};
use std::collections::{BTreeMap, BTreeSet};

/// What a removal blanks before the ordinary edits are planned.
#[derive(Default)]
pub(super) struct Blanking {
    splices: Vec<Splice>,
    findings: BTreeMap<Secret, Findings>,
}

impl Blanking {
    pub(super) fn find(photo: &Photo, edits: &[FrameEdit]) -> Result<Self> {
        let mut blanking = Self::default();
        for secret in [Secret::Location, Secret::Serials] {
            let removals: Vec<&FrameEdit> = edits.iter().filter(|edit| secret_of(&edit.edit) == Some(secret)).collect();
            if removals.is_empty() {
                continue;
            }
            let file = photo.source.spliced(&blanking.splices);
            let findings = privacy::find(&file, secret, &spared_ifds(photo, &removals))?;
            blanking.splices = Splice::chain(&blanking.splices, &findings.splices);
            blanking.findings.insert(secret, findings);
        }
        Ok(blanking)
    }

    /// The photo as it reads once blanked, if that differs.
    pub(super) fn applied_to(&self, photo: &Photo) -> Result<Option<Photo>> {
        if self.splices.is_empty() {
            return Ok(None);
        }
        photo.reparse(photo.source.spliced(&self.splices), photo.sidecar.clone()).map(Some)
    }

    /// The splices of the original that blank it and then make `edits`, which are splices of the blanked file.
    pub(super) fn followed_by(&self, edits: Vec<Splice>) -> Vec<Splice> {
        Splice::chain(&self.splices, &edits)
    }

    fn blanks_any(&self, secret: Secret) -> bool {
        self.findings.get(&secret).is_some_and(|findings| !findings.splices.is_empty())
    }

    fn remaining(&self, secret: Secret) -> BTreeSet<Place> {
        self.findings.get(&secret).map(|findings| findings.remaining.clone()).unwrap_or_default()
    }
}

fn secret_of(edit: &Edit) -> Option<Secret> {
    match edit {
        Edit::RemoveLocation => Some(Secret::Location),
        Edit::RemoveSerials => Some(Secret::Serials),
        _ => None,
    }
}

/// The IFDs of the frames that none of `removals` addresses.
fn spared_ifds(photo: &Photo, removals: &[&FrameEdit]) -> BTreeSet<IfdId> {
    let mut spared = BTreeSet::new();
    if removals.iter().any(|removal| removal.frame.is_none()) {
        return spared;
    }
    let addressed: BTreeSet<usize> = removals.iter().filter_map(|removal| removal.frame).collect();
    for (index, frame) in photo.frames.iter().enumerate() {
        if !addressed.contains(&index) && !frame.is_companion {
            spared.extend(&frame.ifds);
        }
    }
    spared
}

impl PlanBuilder<'_> {
    pub(super) fn remove_private(&mut self, open: &mut OpenFrame, edit: &Edit) -> Result<()> {
        let Some(secret) = secret_of(edit) else { return Ok(()) };
        let found = if self.spares_file() {
            self.log.notice(&format!("The photo itself is not written, so it still holds any {}.", secret.name()));
            remove_from_sidecar(open, secret)?
        } else {
            self.name_remaining_places(open, secret);
            self.remove_from_file(open, secret)? || self.blanking.blanks_any(secret)
        };
        self.name_other_sidecars(secret);
        if found {
            let change =
                Change { frame: open.index, what: secret.name().into(), old: "present".into(), new: String::new() };
            self.log.record(Verb::Removed, change);
        }
        Ok(())
    }

    /// Returns whether there was anything to remove.
    fn remove_from_file(&mut self, open: &mut OpenFrame, secret: Secret) -> Result<bool> {
        let mut found = false;
        self.each_ifd(open, |stream, ifd| {
            for &tag in secret.tags() {
                found |= stream.put(ifd, tag, None);
            }
        });
        for block in &mut open.blocks.xmp {
            found |= block.content_mut().purge(&|name| secret.is_property(name))?;
        }
        for block in &mut open.blocks.iim {
            for &dataset in secret.datasets() {
                found |= block.content.raw(dataset).is_some();
                block.content_mut().set_raw(dataset, Vec::new());
            }
        }
        for block in open.blocks.texts.iter_mut().filter(|block| secret.is_keyword(&block.content.keyword)) {
            found |= !block.content.text.is_empty();
            block.content_mut().text.clear();
        }
        Ok(found)
    }

    fn name_other_sidecars(&mut self, secret: Secret) {
        for path in privacy::other_sidecars_holding(self.photo, secret) {
            let name = path.file_name().unwrap_or_default().display();
            self.log.notice(&format!("The sidecar {name} is not changed, and may still hold {}.", secret.name()));
        }
    }

    fn name_remaining_places(&mut self, open: &OpenFrame, secret: Secret) {
        let mut places = self.blanking.remaining(secret);
        if open.blocks.has_unreadable(BlockKind::Xmp) {
            places.insert(Place::DamagedXmp);
        }
        let is_map = places.remove(&Place::GeoTiff);

        if !places.is_empty() {
            let places = Vec::from_iter(places.into_iter().map(Place::name)).join(" or ");
            self.log.notice(&format!("Cutline cannot clean {places}, which may still hold {}.", secret.name()));
        }
        if is_map {
            let coordinates = Place::GeoTiff.name();
            self.log.notice(&format!("Cutline keeps {coordinates}, which say where on the earth this map lies."));
        }
    }
}

/// The place fields stay in the sidecar as blanks, which hide the file's. Returns whether anything else was removed.
fn remove_from_sidecar(open: &mut OpenFrame, secret: Secret) -> Result<bool> {
    let is_field = |name: &Name| {
        PLACE.iter().any(|field| name.is(field.homes().property.namespace.uri, field.homes().property.name))
    };
    let mut found = false;
    for block in open.blocks.xmp.iter_mut().filter(|block| block.home == Home::Sidecar) {
        found |= block.content_mut().purge(&|name| secret.is_property(name) && !is_field(name))?;
    }
    Ok(found)
}
