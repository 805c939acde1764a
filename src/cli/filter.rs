//! The flags that choose among photos, for `find` and `deliver`.

use crate::library::query::{Period, Query};
use crate::metadata::Field;
use crate::metadata::time::CaptureTime;
use clap::Args;

#[derive(Args)]
pub(super) struct FilterFlags {
    /// Only photos with each of these words in some field or in the file's name, case and accents aside
    #[arg(long, value_name = "WORDS", help_heading = "Filters")]
    text: Vec<String>,
    /// Only photos with this many stars or more; 0 leaves out just the rejects
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i8).range(-1..=5))]
    #[arg(allow_negative_numbers = true, help_heading = "Filters")]
    min_rating: Option<i8>,
    /// Only photos with this label, such as red
    #[arg(long, value_name = "NAME", help_heading = "Filters")]
    label: Option<String>,
    /// Only photos that lack this field, such as caption; repeat it for those that lack several
    #[arg(long, value_name = "FIELD", value_parser = field, help_heading = "Filters")]
    missing: Vec<Field>,
    /// Only photos taken in or after this year, month or day: 1952, 1952-06 or 1952-06-14
    #[arg(long, value_name = "DATE", value_parser = date, help_heading = "Filters")]
    from: Option<CaptureTime>,
    /// Only photos taken in or before this year, month or day
    #[arg(long, value_name = "DATE", value_parser = date, help_heading = "Filters")]
    to: Option<CaptureTime>,
    /// Only photos with each of these words in the camera's make and model
    #[arg(long, value_name = "WORDS", help_heading = "Filters")]
    camera: Option<String>,
}

impl FilterFlags {
    pub(super) fn query(&self) -> Query {
        Query {
            words: self.text.join(" ").as_str().into(),
            least_rating: self.min_rating,
            label: self.label.clone(),
            missing: self.missing.clone(),
            period: Period { from: self.from, to: self.to },
            camera: self.camera.as_deref().unwrap_or_default().into(),
        }
    }
}

fn field(name: &str) -> Result<Field, String> {
    Field::named(name).ok_or_else(|| {
        let names: Vec<&str> = Field::all().map(Field::name).collect();
        format!("the fields are {}", names.join(", "))
    })
}

fn date(text: &str) -> Result<CaptureTime, String> {
    CaptureTime::parse(text).ok_or_else(|| "use a date such as 1952, 1952-06, 1952-06-14 or 1952-06-14 09:30".into())
}
