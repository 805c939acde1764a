//! The archivist's tools: conformance checks, NISO Z39.87 records, and conversion.

pub(crate) mod check;
pub(crate) mod convert;
pub(crate) mod mix;
pub(crate) mod report;
