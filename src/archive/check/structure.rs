//! What every profile asks of a file's layout: nothing overlapping, past the end, looping, repeated or out of order.

use crate::archive::check::notes::{Notes, Spot};
use crate::archive::check::{Profile, Severity};
use crate::container::claims::{Claim, Owner, claims};
use crate::container::{IfdId, Tiff, id};
use crate::edit::Repair;
use std::collections::HashSet;
use std::mem::discriminant;

pub(super) fn check(tiff: &Tiff, notes: &mut Notes) {
    for broken in &tiff.broken {
        let spot = match (broken.link.owner, broken.link.entry) {
            (Some(owner), Some((index, _))) => Spot::Tag(owner, tiff.ifds[owner].entries[index].tag),
            (Some(owner), None) => Spot::Ifd(owner),
            (None, _) => Spot::File,
        };
        notes.error(
            spot,
            notes.structure_clause("4.1.2"),
            format!("The IFD at byte {} {}.", broken.target, broken.why),
        );
    }
    for ifd in 0..tiff.ifds.len() {
        check_table(tiff, ifd, notes);
        check_entries(tiff, ifd, notes);
        check_value_offsets(tiff, ifd, notes);
    }
    check_claims(tiff, notes);
}

fn check_table(tiff: &Tiff, ifd: IfdId, notes: &mut Notes) {
    let table = &tiff.ifds[ifd];
    let spot = Spot::Ifd(ifd);
    let clause = notes.structure_clause("4.1.2");
    if table.cut_short {
        notes.error(spot, clause, "The IFD is cut short by the end of the data.");
    } else if table.entries.is_empty() {
        notes.add(Severity::error_if(table.role.is_image()), spot, clause, "The IFD has no entries.");
    }
    if table.table.start % 2 == 1 {
        let severity = Severity::error_if(notes.profile == Profile::TiffEp);
        notes.add(severity, spot, notes.structure_clause("4.1.1"), "The IFD starts at an odd offset.");
    }
}

fn check_entries(tiff: &Tiff, ifd: IfdId, notes: &mut Notes) {
    let entries = &tiff.ifds[ifd].entries;
    let order_clause = notes.structure_clause("4.1.2.3");
    if let Some([before, after]) = entries.windows(2).find(|pair| pair[0].tag > pair[1].tag) {
        let message = format!("Tags must ascend, but 0x{:04X} follows 0x{:04X}.", after.tag, before.tag);
        notes.add_repairable(
            Severity::Error,
            Spot::Tag(ifd, after.tag),
            order_clause,
            message,
            Some(Repair::Sort { ifd }),
        );
    }

    let mut seen = HashSet::new();
    for entry in entries {
        let spot = Spot::Tag(ifd, entry.tag);
        if !seen.insert(entry.tag) {
            notes.error(spot, order_clause, format!("Tag 0x{:04X} occurs more than once in the IFD.", entry.tag));
        }
        if entry.kind.size().is_none() {
            let message = format!("Tag 0x{:04X} is of unknown {}.", entry.tag, entry.kind);
            notes.warning(spot, notes.structure_clause("4.1.2.6"), message);
        }
    }
}

fn check_value_offsets(tiff: &Tiff, ifd: IfdId, notes: &mut Notes) {
    let entries = tiff.ifds[ifd].entries.iter();
    let mut odd = entries.filter(|entry| entry.outside.as_ref().is_some_and(|range| range.start % 2 == 1));
    let Some(first) = odd.next() else { return };
    let others = match odd.count() {
        0 => "starts".into(),
        more => format!("and {more} more start"),
    };
    let message = format!("The value of tag 0x{:04X} {others} at an odd offset.", first.tag);
    notes.warning(Spot::Tag(ifd, first.tag), notes.structure_clause("4.1.2.1"), message);
}

fn check_claims(tiff: &Tiff, notes: &mut Notes) {
    let mut claims = claims(tiff);
    claims.sort_by_key(|claim| (claim.range.start, claim.range.end));
    let clause = notes.structure_clause("4.1.2.1");

    let mut reported = HashSet::new();
    let mut furthest: Option<&Claim> = None;
    for claim in &claims {
        let spot = spot_of(tiff, claim.owner);
        if claim.range.end > tiff.source.len() {
            if reported.insert(claim.owner) {
                notes.error(
                    spot,
                    clause,
                    format!("The {} runs past the end of the data.", describe(tiff, claim.owner)),
                );
            }
            continue;
        }
        if let Some(earlier) = furthest
            && claim.range.start < earlier.range.end
            && !may_overlap(claim, earlier)
            && reported.insert(claim.owner)
        {
            // Cameras often put whole IFDs inside the maker note's stated length.
            let is_in_note = matches!(spot_of(tiff, earlier.owner), Spot::Tag(_, id::MAKER_NOTE));
            let message =
                format!("The {} overlaps the {}.", describe(tiff, claim.owner), describe(tiff, earlier.owner));
            notes.add(Severity::error_if(!is_in_note), spot, clause, message);
        }
        if furthest.is_none_or(|earlier| earlier.range.end <= claim.range.end) {
            furthest = Some(claim);
        }
    }
}

/// Sharing whole blocks is wasteful to edit, but legal. Old-style JPEG locates the same stream by several tags.
fn may_overlap(one: &Claim, other: &Claim) -> bool {
    if one.range == other.range && discriminant(&one.owner) == discriminant(&other.owner) {
        return true;
    }
    match (one.owner, other.owner) {
        (Owner::Picture(_, tag), Owner::Picture(_, other_tag)) => {
            one.owner == other.owner || tag.max(other_tag) >= id::JPEG_OFFSET
        }
        _ => false,
    }
}

fn spot_of(tiff: &Tiff, owner: Owner) -> Spot {
    match owner {
        Owner::Header => Spot::File,
        Owner::Table(ifd) => Spot::Ifd(ifd),
        Owner::Value(ifd, index) => Spot::Tag(ifd, tiff.ifds[ifd].entries[index].tag),
        Owner::Picture(ifd, tag) => Spot::Tag(ifd, tag),
    }
}

fn describe(tiff: &Tiff, owner: Owner) -> String {
    match owner {
        Owner::Header => "header".into(),
        Owner::Table(ifd) => format!("IFD at byte {}", tiff.ifds[ifd].table.start),
        Owner::Value(ifd, index) => format!("value of tag 0x{:04X}", tiff.ifds[ifd].entries[index].tag),
        Owner::Picture(..) => "picture data".into(),
    }
}
