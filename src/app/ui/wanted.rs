//! What one frame of the interface found missing, and which of it the workers may start on.

use crate::app::workers::pictures::PictureJob;

/// In the order that the workers take them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Urgency {
    /// What a pane shows until its picture comes.
    StandIn,
    /// A pane's pixels.
    OnShow,
    /// Small jobs, such as tags and embedded thumbnails, which go on beside those.
    Beside,
    /// What the next step will put on show.
    Next,
    Soon,
    /// For a cell that shows nothing yet.
    Visible,
    Later,
}

struct WantedJob {
    urgency: Urgency,
    job: PictureJob,
}

#[derive(Default)]
pub(crate) struct Wanted(Vec<WantedJob>);

impl Wanted {
    pub(crate) fn add(&mut self, urgency: Urgency, job: PictureJob) {
        self.0.push(WantedJob { urgency, job });
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// The jobs that are at least this urgent.
    pub(crate) fn up_to(&self, urgency: Urgency) -> impl Iterator<Item = &PictureJob> {
        self.0.iter().filter(move |wanted| wanted.urgency <= urgency).map(|wanted| &wanted.job)
    }

    /// Most urgent first. A picture on show gets every core until it is there.
    pub(crate) fn queue(&mut self) -> Vec<PictureJob> {
        self.0.sort_by_key(|wanted| wanted.urgency);
        let is_pane_waiting = self.0.iter().any(|wanted| wanted.urgency == Urgency::OnShow);
        let least_urgent = if is_pane_waiting { Urgency::Beside } else { Urgency::Later };

        let mut jobs = Vec::new();
        for job in self.up_to(least_urgent) {
            if !jobs.contains(job) {
                jobs.push(job.clone());
            }
        }
        jobs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::state::file::FrameVersion;
    use crate::app::workers::pictures::Want;
    use crate::decode::Output;
    use std::path::Path;

    /// The places in `urgencies` of the jobs that are queued.
    fn queued(urgencies: &[Urgency]) -> Vec<usize> {
        let mut wanted = Wanted::default();
        for (frame, &urgency) in urgencies.iter().enumerate() {
            let path = Path::new("a.tif").into();
            let version = FrameVersion { path, frame, tags_revision: 0, pixels_revision: 0, charset: None };
            wanted.add(urgency, PictureJob { version, want: Want::Score, output: Output::Srgb });
        }
        wanted.queue().iter().map(|job| job.version.frame).collect()
    }

    #[test]
    fn only_small_jobs_run_beside_the_picture_on_show() {
        assert_eq!(
            queued(&[Urgency::Later, Urgency::Next, Urgency::Beside, Urgency::OnShow, Urgency::StandIn]),
            [4, 3, 2]
        );
    }

    #[test]
    fn the_rest_follow_once_it_is_there() {
        assert_eq!(queued(&[Urgency::Later, Urgency::Next, Urgency::Beside]), [2, 1, 0]);
    }
}
