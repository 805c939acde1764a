//! Reads the tracks that are chosen for geotagging.

use crate::app::state::action::Action;
use crate::app::state::geotag::GeotagAction;
use crate::library::track;
use std::path::PathBuf;

pub(crate) fn read_track(path: PathBuf) -> Action {
    let reading = track::read(&path).map_err(|fault| fault.to_string());
    GeotagAction::TrackRead { path, reading }.into()
}
