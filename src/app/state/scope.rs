//! Which photos a job on many of them takes.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    #[default]
    Selected,
    /// All that the filters show.
    Shown,
}
