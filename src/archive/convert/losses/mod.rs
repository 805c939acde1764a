//! Reads a new file back beside its source, and names all that it lacks or holds differently.

mod attachments;
mod samples;
mod tags;

pub(super) use samples::of_samples;

use crate::archive::convert::original::Original;
use crate::metadata::Field;
use crate::metadata::iim::CHARSET;
use crate::photo::listing::{self, Row, Stored};
use crate::photo::{Frame, Photo, taken};
use crate::tags::iim;
use std::collections::{BTreeMap, BTreeSet};

/// Datasets that only say how their block is written.
const FRAMING: [u16; 3] = [iim::id(1, 0), CHARSET, iim::id(2, 0)];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Carried,
    Changed,
    Lost,
}

struct Comparison<'a> {
    original: &'a Original<'a>,
    new: &'a Photo,
    new_frame: &'a Frame,
    /// Names, under headings such as `Tags not carried`.
    lists: BTreeMap<String, BTreeSet<String>>,
}

/// One sentence for each kind of loss. `new` has one frame.
pub(super) fn between(original: &Original, new: &Photo) -> BTreeSet<String> {
    let mut comparison = Comparison { original, new, new_frame: &new.frames[0], lists: BTreeMap::new() };
    comparison.compare_fields();
    comparison.compare_tags();
    comparison.compare_datasets_and_properties();
    comparison.compare_attachments();

    let mut losses = BTreeSet::new();
    for (heading, names) in comparison.lists {
        losses.insert(format!("{heading}: {}.", Vec::from_iter(names).join(", ")));
    }
    losses
}

impl Comparison<'_> {
    fn record(&mut self, kind: &str, name: impl Into<String>, fate: Fate) {
        let heading = match fate {
            Fate::Carried => return,
            Fate::Changed => format!("{kind} changed"),
            Fate::Lost => format!("{kind} not carried"),
        };
        self.lists.entry(heading).or_default().insert(name.into());
    }

    fn compare_fields(&mut self) {
        let Original { photo, frame, .. } = *self.original;
        for field in Field::all() {
            self.record("Fields", field.homes().label.to_lowercase(), self.fate_of_field(field));
        }
        for (field, _) in frame.fields.conflicts().filter(|(field, _)| !field.is_text()) {
            self.record(
                "Fields",
                format!("{} (a copy that disagrees)", field.homes().label.to_lowercase()),
                Fate::Lost,
            );
        }
        if taken::zone(photo, frame).is_some() && !self.has_same_zone() {
            self.record("Fields", "time zone", Fate::Lost);
        }
    }

    fn fate_of_field(&self, field: Field) -> Fate {
        let old = self.original.frame.fields.get(field);
        let new = self.new_frame.fields.get(field);
        // The comparison of the pictures covers the orientation.
        if old.is_empty() || old == new || field == Field::Orientation {
            Fate::Carried
        } else if new.is_empty() {
            Fate::Lost
        } else {
            Fate::Changed
        }
    }

    fn has_same_zone(&self) -> bool {
        let zone = taken::zone(self.original.photo, self.original.frame);
        zone.is_some() && zone == taken::zone(self.new, self.new_frame)
    }

    /// Whether a field, in whichever home, accounts for one of its copies. A copy may say more than the field shows.
    fn is_told_by_field(&self, field: Field, texts: &[String]) -> bool {
        let shown = self.original.frame.fields.get(field).join("\n");
        if !field.is_text() {
            return !shown.is_empty();
        }
        texts.iter().flat_map(|text| text.split([';', '\r', '\n'])).all(|piece| shown.contains(piece.trim()))
    }

    fn compare_datasets_and_properties(&mut self) {
        let new_rows = listing::rows(self.new, self.new_frame);
        for row in listing::rows(self.original.photo, self.original.frame) {
            if row.group == listing::IPTC && !row.id.is_some_and(|id| FRAMING.contains(&id)) {
                self.record("IPTC datasets", row.title(), self.fate_of_row(&row, &new_rows));
            } else if row.group == listing::XMP {
                self.record("XMP properties", property_name(&row.title()), self.fate_of_row(&row, &new_rows));
            }
        }
    }

    fn fate_of_row(&self, row: &Row, new_rows: &[Row]) -> Fate {
        let namesakes =
            Vec::from_iter(new_rows.iter().filter(|new| new.group == row.group && new.title() == row.title()));
        if namesakes.iter().any(|new| new.text == row.text) {
            return Fate::Carried;
        }
        let texts = match &row.stored {
            Stored::Text(text) => std::slice::from_ref(text),
            Stored::Texts(texts) => texts,
            _ => &[],
        };
        let is_clock = row.group == listing::IPTC && row.id == Some(taken::IIM_CREATED.clock);
        let field = if is_clock { Some(Field::Taken) } else { row.field() };
        if field.is_some_and(|field| self.is_told_by_field(field, texts)) {
            Fate::Carried
        } else if namesakes.is_empty() {
            Fate::Lost
        } else {
            Fate::Changed
        }
    }
}

/// A structure or a list is named once. A translation keeps its language, as in `dc:title[de]`.
fn property_name(path: &str) -> &str {
    let first_step = path.split('/').next().unwrap_or(path);
    match first_step.split_once('[') {
        Some((name, index)) if index.starts_with(|first: char| first.is_ascii_digit()) => name,
        _ => first_step,
    }
}
