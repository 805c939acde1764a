//! Moving between photos, playing a burst, and fetching what will be wanted next.

use super::model::shelf::Shot;
use super::{App, Mode};
use eframe::egui;
use std::time::Duration;

/// For a burst that does not say how fast it was shot.
const DEFAULT_INTERVAL: f64 = 0.125;
/// Frames scored for sharpness in one burst.
const MOST_SCORED: usize = 120;

pub(super) struct Playback {
    /// When the frame on show was due, by egui's clock.
    since: Option<f64>,
}

impl App {
    /// Makes `shot` the current one and the only one selected.
    pub(super) fn go_to(&mut self, shot: Shot) {
        self.move_to(shot);
        self.shelf.select_current(self.mode == Mode::Grid);
    }

    /// Makes `shot` the current one and leaves the selection alone.
    pub(super) fn move_to(&mut self, shot: Shot) {
        self.commit_keyword();
        if !self.shelf.run().contains(&shot) {
            (self.whole_burst, self.playback) = (false, None);
        }
        if self.shelf.current.is_none_or(|old| old.item != shot.item) {
            self.rendition = None;
        }
        self.panels.went_back = self.shelf.is_before_current(shot);
        self.shelf.current = Some(shot);
    }

    pub(super) fn set_mode(&mut self, mode: Mode) {
        let is_one_stack = self.shelf.selected.len() == self.shelf.run().len()
            && self.shelf.run().iter().all(|shot| self.shelf.selected.contains(&shot.item));
        if mode == Mode::Compare {
            self.panels.compared = self.shelf.shots_to_compare(self.settings.compare_count);
        }
        // Opening a stack shows one frame of it, and an edit there is for that frame.
        if mode == Mode::Compare || (self.mode == Mode::Grid && is_one_stack) || self.shelf.selected.len() <= 1 {
            self.shelf.select_current(mode == Mode::Grid);
        }
        (self.mode, self.playback, self.panels.followed) = (mode, None, None);
    }

    pub(super) fn step(&mut self, by: isize) {
        self.playback = None;
        match self.mode {
            Mode::Grid => self.step_cell(by),
            _ => self
                .shelf
                .current
                .and_then(|shot| self.shelf.neighbour(shot, by > 0))
                .into_iter()
                .for_each(|shot| self.go_to(shot)),
        }
    }

    pub(super) fn step_cell(&mut self, by: isize) {
        let cell = self.shelf.current_cell().map(|cell| cell.saturating_add_signed(by).min(self.shelf.cells.len() - 1));
        cell.into_iter().for_each(|cell| self.go_to(Shot::first(self.shelf.cells[cell])));
    }

    pub(super) fn step_run(&mut self, forward: bool) {
        self.shelf.neighbouring_run(forward).into_iter().for_each(|shot| self.go_to(shot));
    }

    /// To the first photo after the selection or the burst.
    pub(super) fn step_past_targets(&mut self) {
        let last = self.shelf.order.iter().rev().find(|item| self.shelf.selected.contains(item)).copied();
        last.into_iter().for_each(|item| self.move_to(Shot::first(item)));
        self.step_run(true);
    }

    pub(super) fn go_to_end(&mut self, last: bool) {
        let items = if self.mode == Mode::Grid { &self.shelf.cells } else { &self.shelf.order };
        let item = if last { items.last() } else { items.first() }.copied();
        item.into_iter().for_each(|item| self.go_to(Shot::first(item)));
    }

    pub(super) fn toggle_playback(&mut self) {
        let was_playing = self.playback.is_some();
        self.set_mode(Mode::Photo);
        self.playback = (!was_playing).then_some(Playback { since: None });
    }

    /// Seconds from the burst's first frame to frame `index`. Whole-second stamps are spread evenly.
    pub(super) fn time_in_run(&self, run: &[Shot], index: usize) -> Option<f64> {
        let capture = |index: usize| self.shelf.frame(*run.get(index)?).map(|frame| &frame.capture);
        let since_first = |index: usize| Some((capture(index)?.time? - capture(0)?.time?).as_seconds_f64());
        if capture(0)?.has_subseconds {
            return since_first(index);
        }
        let span = since_first(run.len() - 1).filter(|&span| span > 0.0)?;
        Some(if span > run.len() as f64 { since_first(index)? } else { (span + 1.0) * index as f64 / run.len() as f64 })
    }

    /// Advances when a frame is due and decoded. One that is late holds the burst up rather than being skipped.
    pub(super) fn play(&mut self, ctx: &egui::Context) {
        let (Some(playback), Some((index, count))) = (&self.playback, self.shelf.place_in_run()) else {
            return self.playback = None;
        };
        let (run, now) = (self.shelf.run(), ctx.input(|input| input.time));
        let (since, next) = (playback.since.unwrap_or(now), run[(index + 1) % count]);
        let real = |from: usize| {
            Some(self.time_in_run(&run, from + 1)? - self.time_in_run(&run, from)?).filter(|&seconds| seconds > 0.0)
        };
        let interval = self.settings.frames_per_second.map_or_else(
            || real(index.min(count - 2)).unwrap_or(DEFAULT_INTERVAL).min(2.0),
            |rate| 1.0 / f64::from(rate.max(1)),
        );
        let due = since + interval;
        // The next repaint is a display refresh away, so a frame that is nearly due is shown now.
        let is_due = now >= due - 0.004;
        if is_due && self.pictures.is_ready(&self.shelf.subject(next)) {
            self.go_to(next);
            self.playback = Some(Playback { since: Some(due.max(now - interval)) });
            return ctx.request_repaint();
        }
        self.playback = Some(Playback { since: Some(since) });
        if !is_due {
            ctx.request_repaint_after(Duration::from_secs_f64(due - now));
        }
    }

    /// The burst's likely best frame, once all are scored.
    pub(super) fn sharpest(&self) -> Option<Shot> {
        let run = Some(self.shelf.run()).filter(|run| (2..=MOST_SCORED).contains(&run.len()))?;
        let scores: Option<Vec<f32>> = run.iter().map(|&shot| self.pictures.score(&self.shelf.subject(shot))).collect();
        run.into_iter().zip(scores?).rev().max_by(|(_, one), (_, other)| one.total_cmp(other)).map(|(shot, _)| shot)
    }

    pub(super) fn prefetch(&mut self) {
        let Some(current) = self.shelf.current.filter(|_| self.mode != Mode::Grid) else { return };
        let run = self.shelf.run();
        let walk = |forward: bool, count: usize| {
            std::iter::successors(Some(current), |&shot| self.shelf.neighbour(shot, forward))
                .skip(1)
                .take(count)
                .collect::<Vec<_>>()
        };
        let ahead: Vec<Shot> = match (&self.playback, self.shelf.place_in_run()) {
            (Some(_), Some((index, count))) => {
                run.iter().cycle().skip(index + 1).take((count - 1).min(12)).copied().collect()
            }
            _ => [walk(!self.panels.went_back, 3), walk(self.panels.went_back, 1)].concat(),
        };
        for shot in ahead {
            self.pictures.prefetch(&self.shelf.subject(shot));
        }
        for &shot in run.iter().filter(|_| (2..=MOST_SCORED).contains(&run.len()) && self.playback.is_none()) {
            self.pictures.want_score(&self.shelf.subject(shot));
        }
    }
}
