//! What it means for a photo to match a search. The window's filters and the command line's share it.

use crate::metadata::Field;
use crate::metadata::time::{CaptureTime, Precision};
use crate::metadata::xmp::regions::Region;
use crate::photo::capture::Capture;
use crate::photo::translations::Translations;
use crate::photo::{Frame, Photo};
use chrono::{Months, NaiveDateTime, TimeDelta};
use unicode_normalization::UnicodeNormalization;

/// Text without case or accents, in which words are looked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SearchText(Box<str>);

impl SearchText {
    pub(crate) fn new(text: &str) -> Self {
        if text.is_ascii() {
            return Self(text.to_ascii_lowercase().into());
        }
        let mut bare = String::with_capacity(text.len());
        for letter in text.nfkd().flat_map(char::to_lowercase) {
            match plain_spelling(letter) {
                Some(plain) => bare.push_str(plain),
                None => bare.push(letter),
            }
        }
        // Kana and Hangul are put together again, or part of a syllable would match the whole.
        Self(bare.nfc().collect::<String>().into())
    }

    /// All that a frame says in words. `values` gives each field.
    pub(crate) fn of_frame<V: AsRef<[String]>>(
        values: impl Fn(Field) -> V,
        translations: &Translations,
        regions: &[Region],
    ) -> Self {
        let mut all = String::new();
        let mut add = |text: &str| {
            all.push_str(text);
            all.push('\n');
        };
        for field in Field::all().filter(|field| field.is_text() || *field == Field::Taken) {
            for value in values(field).as_ref() {
                add(value);
            }
        }
        for text in translations.by_language.values().flat_map(|texts| texts.values()) {
            add(text);
        }
        for region in regions {
            add(&region.name);
        }
        Self::new(&all)
    }
}

/// How a letter is typed on a keyboard that lacks it, where decomposing does not say.
fn plain_spelling(letter: char) -> Option<&'static str> {
    let plain = match letter {
        // Accents, and the optional vowel points of Hebrew and Arabic. The marks of Indic scripts are letters.
        '\u{0300}'..='\u{036F}' | '\u{0591}'..='\u{05BD}' | '\u{05C1}' | '\u{05C2}' | '\u{064B}'..='\u{0655}' => "",
        'ß' => "ss",
        'æ' => "ae",
        'œ' => "oe",
        'þ' => "th",
        'ø' => "o",
        'đ' | 'ð' => "d",
        'ħ' => "h",
        'ı' => "i",
        'ł' => "l",
        'ς' => "σ",
        '‘' | '’' => "'",
        _ => return None,
    };
    Some(plain)
}

/// What someone looks for. Every word must occur, whole or within a longer one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words {
    pub typed: String,
    bare: Vec<String>,
}

impl From<&str> for Words {
    fn from(typed: &str) -> Self {
        let bare = SearchText::new(typed).0.split_whitespace().map(str::to_owned).collect();
        Self { typed: typed.to_owned(), bare }
    }
}

impl Words {
    pub(crate) fn is_empty(&self) -> bool {
        self.bare.is_empty()
    }

    pub(crate) fn are_in(&self, texts: &[&SearchText]) -> bool {
        self.bare.iter().all(|word| texts.iter().any(|text| text.0.contains(word.as_str())))
    }
}

/// A span of capture times, by the camera's clock. Both ends belong to it whole: to 1952 is to the end of that year.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Period {
    pub from: Option<CaptureTime>,
    pub to: Option<CaptureTime>,
}

impl Period {
    pub(crate) fn is_unbounded(self) -> bool {
        self.from.is_none() && self.to.is_none()
    }

    pub(crate) fn is_backwards(self) -> bool {
        self.from.zip(self.to).is_some_and(|(from, to)| from.start >= end_of(to))
    }

    /// `taken` is the field's value. A photo known only by its year or month counts if it may lie within.
    pub(crate) fn holds(self, taken: Option<&str>) -> bool {
        if self.is_unbounded() {
            return true;
        }
        let Some(taken) = taken.and_then(CaptureTime::parse) else { return false };
        self.from.is_none_or(|from| end_of(taken) > from.start) && self.to.is_none_or(|to| taken.start < end_of(to))
    }
}

/// The first moment after all that `time` could mean.
fn end_of(time: CaptureTime) -> NaiveDateTime {
    let end = match time.precision {
        Precision::Year => time.start.checked_add_months(Months::new(12)),
        Precision::Month => time.start.checked_add_months(Months::new(1)),
        Precision::Day => time.start.checked_add_signed(TimeDelta::days(1)),
        Precision::Minute => time.start.checked_add_signed(TimeDelta::minutes(1)),
        Precision::Second => time.start.checked_add_signed(TimeDelta::seconds(1)),
    };
    end.unwrap_or(NaiveDateTime::MAX)
}

/// The default accepts every photo.
#[derive(Clone, Debug, Default)]
pub(crate) struct Query {
    /// In the file's name or in any field.
    pub words: Words,
    /// An unrated photo has 0, and a rejected one -1.
    pub least_rating: Option<i8>,
    /// The whole label. Empty text asks for photos without one.
    pub label: Option<String>,
    /// Each of these must be empty.
    pub missing: Vec<Field>,
    pub period: Period,
    /// In the camera's make and model.
    pub camera: Words,
}

impl Query {
    /// A photo matches if any one of its frames does.
    pub(crate) fn accepts(&self, photo: &Photo) -> bool {
        let mut frames = photo.frames.iter().filter(|frame| !frame.is_companion);
        frames.any(|frame| self.has_values(frame) && self.has_words(photo, frame) && self.has_camera(photo, frame))
    }

    fn has_values(&self, frame: &Frame) -> bool {
        let fields = &frame.fields;
        let rating: i8 = fields.first(Field::Rating).and_then(|text| text.parse().ok()).unwrap_or(0);
        let label = fields.first(Field::Label).unwrap_or_default();
        self.least_rating.is_none_or(|least| rating >= least)
            && self.label.as_ref().is_none_or(|wanted| SearchText::new(wanted) == SearchText::new(label))
            && self.missing.iter().all(|&field| fields.get(field).is_empty())
            && self.period.holds(fields.first(Field::Taken))
    }

    fn has_words(&self, photo: &Photo, frame: &Frame) -> bool {
        if self.words.is_empty() {
            return true;
        }
        let name = SearchText::new(&photo.path.file_name().unwrap_or_default().to_string_lossy());
        let translations = Translations::read(&frame.blocks);
        let text = SearchText::of_frame(|field| frame.fields.get(field), &translations, &frame.regions());
        self.words.are_in(&[&name, &text])
    }

    fn has_camera(&self, photo: &Photo, frame: &Frame) -> bool {
        self.camera.is_empty() || self.camera.are_in(&[&SearchText::new(&Capture::of(photo, frame).camera)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::fixtures::{edited, open, plain_jpeg, set};

    fn finds(words: &str, text: &str) -> bool {
        Words::from(words).are_in(&[&SearchText::new(text)])
    }

    fn period(from: &str, to: &str) -> Period {
        Period { from: CaptureTime::parse(from), to: CaptureTime::parse(to) }
    }

    fn photo_with(field: Field, value: &str) -> Photo {
        open(&edited(&plain_jpeg(), &[set(field, value)]))
    }

    #[test]
    fn case_and_accents_count_on_neither_side() {
        for (one, other) in [
            ("cafe", "CAFÉ"),
            ("café", "Cafe\u{301}"),
            ("lodz", "Łódź"),
            ("strasse", "Straße"),
            ("istanbul", "İSTANBUL"),
            ("οδος", "ΟΔΌΣ"),
            ("o'neill", "O’Neill"),
        ] {
            assert!(finds(one, other) && finds(other, one), "{one}");
        }
    }

    #[test]
    fn marks_that_make_another_letter_count() {
        assert!(!finds("か", "が") && !finds("कल", "काल") && !finds("하", "한"));
    }

    #[test]
    fn every_word_must_occur_in_any_order() {
        assert!(finds("quay caf", "Café on the quay"));
        assert!(!finds("quay bar", "Café on the quay"));
    }

    #[test]
    fn words_are_found_in_people_and_keyword_paths() {
        let query = Query { words: "zoe".into(), ..Query::default() };
        assert!(query.accepts(&photo_with(Field::People, "Zoë")));
        assert!(query.accepts(&photo_with(Field::KeywordPaths, "People|Zoë")));
        assert!(!query.accepts(&photo_with(Field::People, "Robin")));
    }

    #[test]
    fn a_period_holds_both_its_ends_whole() {
        let summer = period("1952-06", "1952-08");
        assert!(summer.holds(Some("1952-06-01 00:00:00")) && summer.holds(Some("1952-08-31 23:59:59")));
        assert!(!summer.holds(Some("1952-05-31 23:59:59")) && !summer.holds(Some("1952-09-01 00:00:00")));
    }

    #[test]
    fn a_vague_date_counts_if_it_may_lie_in_the_period() {
        assert!(period("1952-06", "1952-08").holds(Some("1952")));
        assert!(!period("1953-01-01", "").holds(Some("1952")));
    }

    #[test]
    fn an_undated_photo_is_in_no_bounded_period() {
        assert!(!period("", "2999").holds(None) && Period::default().holds(None));
    }

    #[test]
    fn a_period_is_backwards_only_if_it_holds_nothing() {
        assert!(period("1953", "1952").is_backwards() && !period("1952-06", "1952").is_backwards());
    }

    #[test]
    fn a_least_rating_of_none_leaves_out_only_rejects() {
        let query = Query { least_rating: Some(0), ..Query::default() };
        assert!(query.accepts(&open(&plain_jpeg())) && !query.accepts(&photo_with(Field::Rating, "-1")));
    }

    #[test]
    fn a_label_matches_whole_in_any_case() {
        let query = Query { label: Some("red".into()), ..Query::default() };
        assert!(query.accepts(&photo_with(Field::Label, "Red")) && !query.accepts(&photo_with(Field::Label, "Redo")));
    }
}
