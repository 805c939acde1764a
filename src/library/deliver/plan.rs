//! Which pictures are delivered, and under which names. Planning reads only headers, and writes nothing.

use crate::decode::Progress;
use crate::error::{Fault, Result};
use crate::library::companions::{self, Kinship};
use crate::library::deliver::occupants::{self, Occupants};
use crate::library::deliver::options::Options;
use crate::library::naming::{NameFacts, Pattern, sequence_numbers};
use crate::library::query::Query;
use crate::metadata::text::Charset;
use crate::photo::Photo;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A photo, and the encoding that the user chose for its undeclared text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Original {
    pub path: PathBuf,
    pub charset: Option<Charset>,
}

impl Original {
    pub(super) fn open(&self) -> Result<Photo> {
        Photo::open_as(&self.path, self.charset)
    }

    fn open_with_a_frame(&self) -> Result<Photo> {
        let photo = self.open()?;
        photo.frame(0)?;
        Ok(photo)
    }
}

/// One copy to make.
pub(crate) struct Item {
    /// The files of its shot that can be opened, the one on show first. Never empty.
    pub(super) files: Vec<Original>,
    pub(super) frame: usize,
    /// In the largest of its pictures.
    pub(super) pixels: u64,
    pub to: PathBuf,
    pub remarks: Vec<String>,
}

impl Item {
    pub(crate) fn source(&self) -> &Path {
        &self.files[0].path
    }
}

/// A file that is not delivered, and why.
pub(crate) struct Refusal {
    pub path: PathBuf,
    pub fault: Fault,
}

pub(crate) struct Delivery {
    pub(super) folder: PathBuf,
    pub(super) options: Options,
    pub items: Vec<Item>,
    /// The others go ahead without these.
    pub refusals: Vec<Refusal>,
    /// While there is one of these, nothing is written.
    pub clashes: Vec<Refusal>,
}

/// What planning needs to know of a shot.
#[derive(Default)]
struct Shot {
    files: Vec<Original>,
    unopened: Vec<Refusal>,
    is_accepted: bool,
    facts: NameFacts,
    /// Those with fields of their own: a burst's frames, or a TIFF's pages.
    frames: Vec<usize>,
    /// Further pictures that share the first one's fields, as in an MPO.
    further_pictures: usize,
    pixels: u64,
}

impl Delivery {
    /// The files of one shot among `originals` give one copy, if `query` accepts any of them.
    pub(crate) fn plan(
        originals: &[Original],
        query: &Query,
        options: &Options,
        folder: &Path,
        progress: &Progress,
    ) -> Result<Self> {
        options.check()?;
        if folder.exists() && !folder.is_dir() {
            return Err(Fault::refused("that is a file, not a folder"));
        }
        let pattern = options.parsed_pattern()?;

        let groups = by_shot(originals);
        progress.begin(groups.len());
        let read = |files: Vec<Original>| progress.step().map(|()| Shot::read(files, query));
        let mut shots: Vec<Shot> = groups.into_par_iter().map(read).collect::<Result<_>>()?;

        let mut delivery = Self {
            folder: folder.to_owned(),
            options: options.clone(),
            items: Vec::new(),
            refusals: shots.iter_mut().flat_map(|shot| std::mem::take(&mut shot.unopened)).collect(),
            clashes: Vec::new(),
        };
        shots.retain(|shot| shot.is_accepted);

        let facts: Vec<NameFacts> = shots.iter().map(|shot| shot.facts.clone()).collect();
        for (shot, sequence) in shots.iter().zip(sequence_numbers(&facts)) {
            let path = &shot.files[0].path;
            match stem(path, pattern.as_ref(), &shot.facts, sequence) {
                Ok(stem) => delivery.add(shot, &stem),
                Err(fault) => delivery.refusals.push(Refusal { path: path.clone(), fault }),
            }
        }
        delivery.find_clashes();
        Ok(delivery)
    }

    fn add(&mut self, shot: &Shot, stem: &OsString) {
        let count = shot.frames.len();
        let mut remarks = Vec::new();
        if count > 1 {
            remarks.push(format!("each of its {count} frames is delivered, with its number after the name"));
        }
        if shot.further_pictures > 0 {
            remarks.push(format!("only the first of its {} pictures is delivered", shot.further_pictures + 1));
        }

        for &frame in &shot.frames {
            let mut name = stem.clone();
            if count > 1 {
                name.push(format!("-{:0digits$}", frame + 1, digits = count.to_string().len()));
            }
            name.push(".jpg");
            // Only the first frame tells of them.
            let remarks = std::mem::take(&mut remarks);
            self.items.push(Item {
                files: shot.files.clone(),
                frame,
                pixels: shot.pixels,
                to: self.folder.join(name),
                remarks,
            });
        }
    }

    /// Names that differ only in case clash too, since the client's disk may not tell them apart.
    fn find_clashes(&mut self) {
        let occupants = Occupants::of(&self.folder);
        let mut owners: HashMap<String, &Path> = HashMap::new();
        for item in &self.items {
            let name = item.to.file_name().unwrap_or_default();
            let owner = *owners.entry(occupants::key(name)).or_insert(item.source());
            let why = if owner != item.source() {
                format!(
                    "it would be {}, and so would {}; a name with {{sequence}} tells them apart",
                    name.display(),
                    owner.display()
                )
            } else if let Some(obstacle) = occupants.obstacle_to(&item.to) {
                obstacle
            } else {
                continue;
            };
            self.clashes.push(Refusal { path: item.source().to_owned(), fault: Fault::refused(why) });
        }
    }
}

/// A copy's name without its ending.
pub(crate) fn stem(path: &Path, pattern: Option<&Pattern>, facts: &NameFacts, sequence: usize) -> Result<OsString> {
    match pattern {
        Some(pattern) => Ok(pattern.stem(facts, sequence)?.into()),
        None => Ok(path.file_stem().unwrap_or_default().to_owned()),
    }
}

/// In the order of first mention. A file that is named twice counts once.
fn by_shot(originals: &[Original]) -> Vec<Vec<Original>> {
    let mut seen = HashSet::new();
    let mut files = Vec::new();
    let mut kinships = Vec::new();
    for original in originals {
        let absolute = std::path::absolute(&original.path).unwrap_or_else(|_| original.path.clone());
        let kinship = Kinship::of(&absolute);
        if seen.insert(absolute) {
            kinships.extend(kinship.map(|kinship| (files.len(), kinship)));
            files.push(original);
        }
    }

    let mut shots = companions::shots(kinships.iter().map(|(number, kinship)| (*number, kinship)));
    let paired: HashSet<usize> = shots.iter().flatten().copied().collect();
    shots.extend((0..files.len()).filter(|number| !paired.contains(number)).map(|number| vec![number]));
    shots.sort_by_key(|numbers| numbers.iter().min().copied());
    shots.into_iter().map(|numbers| numbers.into_iter().map(|number| files[number].clone()).collect()).collect()
}

impl Shot {
    fn read(files: Vec<Original>, query: &Query) -> Self {
        let mut shot = Self::default();
        for file in files {
            match file.open_with_a_frame() {
                Ok(photo) => {
                    shot.take_in(&photo, query);
                    shot.files.push(file);
                }
                Err(fault) => shot.unopened.push(Refusal { path: file.path, fault }),
            }
        }
        shot
    }

    fn take_in(&mut self, photo: &Photo, query: &Query) {
        if self.files.is_empty() {
            self.facts = NameFacts::of(photo);
            self.frames =
                (0..photo.frames.len()).filter(|&index| index == 0 || !photo.frames[index].is_companion).collect();
            self.further_pictures = photo.frames.len() - self.frames.len();
        }
        self.is_accepted |= query.accepts(photo);
        for rendition in photo.frames.iter().flat_map(|frame| &frame.renditions) {
            self.pixels = self.pixels.max(u64::from(rendition.width) * u64::from(rendition.height));
        }
    }
}
