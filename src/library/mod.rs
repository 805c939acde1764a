//! Many files at once: folders, bursts across files, batches of saves, and the window's workers and caches.

pub(crate) mod batch;
pub(crate) mod bursts;
pub(crate) mod companions;
pub(crate) mod deliver;
pub(crate) mod export;
pub(crate) mod folder;
pub(crate) mod import;
#[cfg(feature = "gui")]
pub(crate) mod inspection;
pub(crate) mod job;
#[cfg(feature = "gui")]
pub(crate) mod measure;
pub(crate) mod naming;
#[cfg(feature = "gui")]
pub(crate) mod pool;
pub(crate) mod query;
pub(crate) mod revert;
mod skipped;
#[cfg(feature = "gui")]
pub(crate) mod summary;
#[cfg(test)]
mod tests;
pub(crate) mod track;
pub(crate) mod transfer;
#[cfg(feature = "gui")]
pub(crate) mod trashing;
