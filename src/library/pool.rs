//! Worker threads that do what is wanted now. Each new list of wants replaces the last, so nothing stale queues up.

use crate::decode::Progress;
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

struct State<T> {
    queue: VecDeque<T>,
    running: Vec<(T, Arc<Progress>)>,
    /// Done, and not yet taken. These must not be started again.
    finished: Vec<T>,
    closed: bool,
}

struct Shared<T, R> {
    state: Mutex<(State<T>, Vec<R>)>,
    has_work: Condvar,
}

impl<T, R> Shared<T, R> {
    fn lock(&self) -> MutexGuard<'_, (State<T>, Vec<R>)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) struct Pool<T, R>(Arc<Shared<T, R>>);

impl<T: Clone + PartialEq + Send + 'static, R: Send + 'static> Pool<T, R> {
    /// `work` gives none for a task that was cancelled. `wake` is called whenever a worker has finished something.
    pub(crate) fn new(
        threads: usize,
        work: impl Fn(&T, &Progress) -> Option<R> + Send + Sync + 'static,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let state = State { queue: VecDeque::new(), running: Vec::new(), finished: Vec::new(), closed: false };
        let shared = Arc::new(Shared { state: Mutex::new((state, Vec::new())), has_work: Condvar::new() });
        let calls = Arc::new((work, wake));
        for _ in 0..threads {
            let (shared, calls) = (shared.clone(), calls.clone());
            std::thread::spawn(move || {
                while let Some((task, progress)) = Self::next(&shared) {
                    let result = calls.0(&task, &progress);
                    let (state, results) = &mut *shared.lock();
                    state.running.retain(|(_, running)| !Arc::ptr_eq(running, &progress));
                    state.finished.extend(result.is_some().then_some(task));
                    results.extend(result);
                    calls.1();
                }
            });
        }
        Self(shared)
    }

    fn next(shared: &Shared<T, R>) -> Option<(T, Arc<Progress>)> {
        let idle = |(state, _): &mut (State<T>, Vec<R>)| state.queue.is_empty() && !state.closed;
        let (state, _) = &mut *shared.has_work.wait_while(shared.lock(), idle).unwrap_or_else(PoisonError::into_inner);
        let started = (state.queue.pop_front()?, Arc::new(Progress::default()));
        state.running.push(started.clone());
        Some(started)
    }

    /// Most urgent first. Running tasks that are not among them are cancelled.
    pub(crate) fn want(&self, tasks: Vec<T>) {
        let (state, _) = &mut *self.0.lock();
        state.running.iter().filter(|(task, _)| !tasks.contains(task)).for_each(|(_, progress)| progress.cancel());
        let is_new =
            |task: &T| !state.running.iter().any(|(running, _)| running == task) && !state.finished.contains(task);
        state.queue = tasks.into_iter().filter(is_new).collect();
        if !state.queue.is_empty() {
            self.0.has_work.notify_all();
        }
    }

    pub(crate) fn take_finished(&self) -> Vec<(T, R)> {
        let (state, results) = &mut *self.0.lock();
        state.finished.drain(..).zip(results.drain(..)).collect()
    }

    #[cfg(feature = "bench")]
    pub(crate) fn is_idle(&self) -> bool {
        let (state, _) = &*self.0.lock();
        state.queue.is_empty() && state.running.is_empty() && state.finished.is_empty()
    }

    /// How far the first running task that `is_it` accepts has come.
    pub(crate) fn progress(&self, is_it: impl Fn(&T) -> bool) -> Option<f32> {
        self.0.lock().0.running.iter().filter(|(task, _)| is_it(task)).find_map(|(_, progress)| progress.fraction())
    }
}

impl<T, R> Drop for Pool<T, R> {
    fn drop(&mut self) {
        let (state, _) = &mut *self.0.lock();
        state.closed = true;
        state.queue.clear();
        state.running.iter().for_each(|(_, progress)| progress.cancel());
        self.0.has_work.notify_all();
    }
}
