//! Which files are one photo, such as a raw file and its JPEG, and which of them is on show.

use crate::app::state::file::{PhotoFile, Presence};
use crate::library::companions;
use std::cmp::Reverse;

/// The files of one photo: two as a rule, and at most four.
struct Pair {
    /// The one on show comes first.
    files: Vec<usize>,
    /// The one that places the photo in the order and in its burst, so that showing another moves nothing.
    lead: usize,
}

#[derive(Default)]
pub(crate) struct Pairing {
    pairs: Vec<Pair>,
    /// By file.
    pair_of: Vec<Option<usize>>,
}

impl Pairing {
    /// The `current` file is on show in its pair. Any other pair goes on showing what it showed `before`, if that is sound.
    pub(crate) fn new(files: &[PhotoFile], present: &[usize], current: Option<usize>, before: &Self) -> Self {
        let is_sound = |file: usize| files[file].presence == Presence::Listed && files[file].failure().is_none();
        let was_shown = |file: usize| before.pair(file).is_some_and(|pair| pair.files[0] == file);
        let kinships = present.iter().filter_map(|&file| Some((file, files[file].kinship.as_ref()?)));

        let mut pairing = Self { pairs: Vec::new(), pair_of: vec![None; files.len()] };
        for mut members in companions::shots(kinships) {
            let lead = members.iter().copied().find(|&file| is_sound(file)).unwrap_or(members[0]);
            members.sort_by_key(|&file| Reverse((current == Some(file), is_sound(file), was_shown(file))));
            for &file in &members {
                pairing.pair_of[file] = Some(pairing.pairs.len());
            }
            pairing.pairs.push(Pair { files: members, lead });
        }
        pairing
    }

    fn pair(&self, file: usize) -> Option<&Pair> {
        let index = (*self.pair_of.get(file)?)?;
        Some(&self.pairs[index])
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    pub(crate) fn is_paired(&self, file: usize) -> bool {
        self.pair(file).is_some()
    }

    /// The file that is on show for `file`'s photo.
    pub(crate) fn shown(&self, file: usize) -> usize {
        self.pair(file).map_or(file, |pair| pair.files[0])
    }

    pub(crate) fn is_lead(&self, file: usize) -> bool {
        self.pair(file).is_none_or(|pair| pair.lead == file)
    }

    /// The other files of `file`'s photo.
    pub(crate) fn companions(&self, file: usize) -> impl Iterator<Item = usize> {
        let files = self.pair(file).map_or(&[][..], |pair| &pair.files);
        files.iter().copied().filter(move |&other| other != file)
    }

    /// `file`, and then its companions.
    pub(crate) fn files(&self, file: usize) -> impl Iterator<Item = usize> {
        std::iter::once(file).chain(self.companions(file))
    }
}
