//! Worker threads that do what is wanted now. Each new list of wants replaces the last, so nothing stale queues up.

use crate::decode::Progress;
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

#[derive(Clone)]
struct Running<T> {
    task: T,
    progress: Arc<Progress>,
    began: Instant,
}

struct State<T, R> {
    queue: VecDeque<T>,
    running: Vec<Running<T>>,
    /// Done, and not yet taken. These must not be started again.
    finished: Vec<(T, R)>,
    is_closed: bool,
}

impl<T: PartialEq, R> State<T, R> {
    /// A cancelled task will bring nothing, so it does not count.
    fn is_in_hand(&self, task: &T) -> bool {
        self.running.iter().any(|running| running.task == *task && running.progress.check().is_ok())
            || self.finished.iter().any(|(finished, _)| finished == task)
    }
}

struct Shared<T, R> {
    state: Mutex<State<T, R>>,
    has_work: Condvar,
}

impl<T, R> Shared<T, R> {
    fn lock(&self) -> MutexGuard<'_, State<T, R>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T: Clone + PartialEq, R> Shared<T, R> {
    /// Waits for a task. None once the pool is closed.
    fn start_next(&self) -> Option<Running<T>> {
        let must_wait = |state: &mut State<T, R>| state.queue.is_empty() && !state.is_closed;
        let mut state = self.has_work.wait_while(self.lock(), must_wait).unwrap_or_else(PoisonError::into_inner);
        let running = Running { task: state.queue.pop_front()?, progress: Arc::default(), began: Instant::now() };
        state.running.push(running.clone());
        Some(running)
    }

    fn finish(&self, Running { task, progress, .. }: Running<T>, result: Option<R>) {
        let mut state = self.lock();
        state.running.retain(|running| !Arc::ptr_eq(&running.progress, &progress));
        if let Some(result) = result {
            // It may have been cancelled too late to stop, and then wanted again.
            state.queue.retain(|queued| *queued != task);
            state.finished.push((task, result));
        }
    }
}

pub(crate) struct Pool<T, R>(Arc<Shared<T, R>>);

impl<T: Clone + PartialEq + Send + 'static, R: Send + 'static> Pool<T, R> {
    /// `work` gives none for a task that was cancelled. `wake` is called whenever there is a new result to take.
    pub(crate) fn new(
        threads: usize,
        work: impl Fn(&T, &Progress) -> Option<R> + Send + Sync + 'static,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let state = State { queue: VecDeque::new(), running: Vec::new(), finished: Vec::new(), is_closed: false };
        let shared = Arc::new(Shared { state: Mutex::new(state), has_work: Condvar::new() });
        let work = Arc::new(work);
        let wake = Arc::new(wake);
        for _ in 0..threads {
            let shared = shared.clone();
            let work = work.clone();
            let wake = wake.clone();
            std::thread::spawn(move || {
                while let Some(running) = shared.start_next() {
                    let result = work(&running.task, &running.progress);
                    let has_result = result.is_some();
                    shared.finish(running, result);
                    if has_result {
                        wake();
                    }
                }
            });
        }
        Self(shared)
    }

    /// Most urgent first. Running tasks that are not among them are cancelled.
    pub(crate) fn want(&self, tasks: Vec<T>) {
        let mut state = self.0.lock();
        for running in &state.running {
            if !tasks.contains(&running.task) {
                running.progress.cancel();
            }
        }
        state.queue = tasks.into_iter().filter(|task| !state.is_in_hand(task)).collect();
        if !state.queue.is_empty() {
            self.0.has_work.notify_all();
        }
    }

    pub(crate) fn take_finished(&self) -> Vec<(T, R)> {
        std::mem::take(&mut self.0.lock().finished)
    }

    /// How far a task that `is_it` accepts has come, once it has run for `least`.
    pub(crate) fn progress(&self, least: Duration, is_it: impl Fn(&T) -> bool) -> Option<f32> {
        let state = self.0.lock();
        let mut slow = state.running.iter().filter(|running| is_it(&running.task) && running.began.elapsed() >= least);
        slow.find_map(|running| running.progress.fraction())
    }
}

impl<T, R> Drop for Pool<T, R> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.is_closed = true;
        state.queue.clear();
        for running in &state.running {
            running.progress.cancel();
        }
        self.0.has_work.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::channel;

    #[test]
    fn a_task_that_is_cancelled_and_wanted_again_is_done_without_more_asking() {
        let (started, has_started) = channel();
        let (go_on, may_go_on) = channel();
        let (woken, is_woken) = channel();
        let may_go_on = Mutex::new(may_go_on);
        let work = move |task: &u8, progress: &Progress| {
            started.send(()).unwrap();
            may_go_on.lock().unwrap().recv().unwrap();
            progress.check().ok().map(|()| task * 2)
        };
        let pool = Pool::new(1, work, move || woken.send(()).unwrap());

        pool.want(vec![7]);
        has_started.recv().unwrap();
        pool.want(Vec::new());
        pool.want(vec![7]);
        go_on.send(()).unwrap();
        go_on.send(()).unwrap();

        is_woken.recv().unwrap();
        assert_eq!(pool.take_finished(), [(7, 14)]);
    }
}
