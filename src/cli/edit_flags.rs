//! The flags of `set` that say what to change.

use crate::cli::arguments::Private;
use crate::cli::tag_flags::TagFlags;
use crate::cli::time::TimeEdits;
use crate::edit::Edit;
use crate::error::{Fault, Result};
use crate::metadata::Field;
use clap::Args;
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Edits (empty text clears a field)")]
pub(super) struct EditFlags {
    /// What the picture shows
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    caption: Option<String>,
    /// A one-line summary
    #[arg(long, value_name = "TEXT")]
    headline: Option<String>,
    /// A short name
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Who made the picture; repeat for several
    #[arg(long, value_name = "NAME")]
    creator: Vec<String>,
    /// The copyright notice
    #[arg(long, value_name = "TEXT")]
    copyright: Option<String>,
    /// Replace the keywords; repeat for several
    #[arg(long, value_name = "WORD")]
    keyword: Vec<String>,
    /// Add a keyword and keep the others
    #[arg(long, value_name = "WORD")]
    add_keyword: Vec<String>,
    /// Remove a keyword and keep the others
    #[arg(long, value_name = "WORD")]
    remove_keyword: Vec<String>,
    /// The credit line
    #[arg(long, value_name = "TEXT")]
    credit: Option<String>,
    /// Who first owned the picture
    #[arg(long, value_name = "TEXT")]
    source: Option<String>,
    /// Embargoes, limits and warnings
    #[arg(long, value_name = "TEXT")]
    instructions: Option<String>,
    /// Who wrote the caption
    #[arg(long, value_name = "TEXT")]
    caption_writer: Option<String>,
    /// The place within the city
    #[arg(long, value_name = "TEXT")]
    location: Option<String>,
    /// The city
    #[arg(long, value_name = "TEXT")]
    city: Option<String>,
    /// The state or province
    #[arg(long, value_name = "TEXT")]
    state: Option<String>,
    /// The country
    #[arg(long, value_name = "TEXT")]
    country: Option<String>,
    /// Stars, or -1 to reject
    #[arg(long, value_name = "-1..5", allow_hyphen_values = true)]
    rating: Option<String>,
    /// The Exif orientation
    #[arg(long, value_name = "1..8")]
    orientation: Option<String>,
    /// The position, in decimal degrees or degrees, minutes and seconds
    #[arg(long, value_name = "LAT,LON[,ALT]", allow_hyphen_values = true)]
    gps: Option<String>,
    /// The capture time, or as much as is known: 1952, 1952-06 or 1952-06-14
    #[arg(long, value_name = "YYYY-MM-DD HH:MM:SS")]
    taken: Option<String>,
    #[command(flatten)]
    pub time: TimeEdits,
    /// Set any field by its name in JSON and sheets; repeat for a list, and give no value to clear it
    #[arg(long, value_name = "NAME=VALUE")]
    field: Vec<String>,
    /// The language of the caption, title, copyright, alt text, event and usage terms given; the default's text stays
    #[arg(long, value_name = "TAG", conflicts_with_all = ["template", "from_csv"])]
    pub language: Option<String>,
    #[command(flatten)]
    pub tags: TagFlags,
    /// Give a JPEG or TIFF an IPTC (IIM) block with all its fields, as agencies require
    #[arg(long)]
    add_iptc: bool,
    /// Remove private facts from everywhere that Cutline understands
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    remove: Vec<Private>,
    /// Apply a template, whose text may hold variables, or the texts of a photo or an XMP file
    #[arg(long, value_name = "FILE")]
    pub template: Option<PathBuf>,
    /// Expand =code= and =code#2= from a tab-separated file: a code, then its replacements
    #[arg(long, value_name = "FILE")]
    pub codes: Option<PathBuf>,
    /// Take files and fields from a sheet, CSV or .xlsx; with PATHs, only those files' rows
    #[arg(long, value_name = "FILE")]
    pub from_csv: Option<PathBuf>,
}

impl EditFlags {
    /// The edits that the flags spell out, without those that need a file to be read.
    pub(super) fn to_edits(&self) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        // Removals come first, so that a place can be replaced in one command.
        for private in &self.remove {
            edits.push(match private {
                Private::Location => Edit::RemoveLocation,
                Private::Serials => Edit::RemoveSerials,
            });
        }
        for (field, texts) in self.texts_by_field()? {
            edits.push(Edit::Set { field, values: field.entered(field.values(texts)?)? });
        }

        let added = Field::Keywords.values(&self.add_keyword)?;
        if !added.is_empty() {
            edits.push(Edit::AddItems { field: Field::Keywords, values: added });
        }
        let removed = Field::Keywords.values(&self.remove_keyword)?;
        if !removed.is_empty() {
            edits.push(Edit::RemoveItems { field: Field::Keywords, values: removed });
        }

        edits.extend(self.tags.edits()?);
        if self.add_iptc {
            edits.push(Edit::AddIptc);
        }
        Ok(edits)
    }

    /// What each field's own flag gives it, and then what `--field` does.
    fn texts_by_field(&self) -> Result<BTreeMap<Field, Vec<&str>>> {
        let own_flags = [
            (Field::Caption, self.caption.as_slice()),
            (Field::Headline, self.headline.as_slice()),
            (Field::Title, self.title.as_slice()),
            (Field::Creator, self.creator.as_slice()),
            (Field::Keywords, self.keyword.as_slice()),
            (Field::Copyright, self.copyright.as_slice()),
            (Field::Credit, self.credit.as_slice()),
            (Field::Source, self.source.as_slice()),
            (Field::Instructions, self.instructions.as_slice()),
            (Field::CaptionWriter, self.caption_writer.as_slice()),
            (Field::Location, self.location.as_slice()),
            (Field::City, self.city.as_slice()),
            (Field::State, self.state.as_slice()),
            (Field::Country, self.country.as_slice()),
            (Field::Rating, self.rating.as_slice()),
            (Field::Orientation, self.orientation.as_slice()),
            (Field::Gps, self.gps.as_slice()),
            (Field::Taken, self.taken.as_slice()),
        ];

        let mut texts: BTreeMap<Field, Vec<&str>> = BTreeMap::new();
        for (field, given) in own_flags {
            for text in given {
                texts.entry(field).or_default().push(text);
            }
        }
        for argument in &self.field {
            let Some((name, text)) = argument.split_once('=') else {
                return Err(Fault::refused(format!("“{argument}” should look like job-id=J-17")));
            };
            texts.entry(field_named(name)?).or_default().push(text);
        }
        Ok(texts)
    }
}

fn field_named(name: &str) -> Result<Field> {
    Field::named(name).ok_or_else(|| {
        let names: Vec<&str> = Field::all().map(Field::name).collect();
        Fault::refused(format!("there is no field “{name}”; the fields are {}", names.join(", ")))
    })
}
