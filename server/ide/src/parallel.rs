//! Independent jobs on the cores that are idle.
//!
//! Jobs may start jobs of their own. One count for the whole process keeps the threads from
//! outnumbering the cores. The caller always works itself, so nothing waits for a free core.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering};
use std::thread::ScopedJoinHandle;

/// A thread lends out its core while it waits. If it wakes before the core is free again, this is
/// negative for a while.
static IDLE_CORES: LazyLock<AtomicIsize> = LazyLock::new(|| {
    AtomicIsize::new(std::thread::available_parallelism().map_or(1, usize::from) as isize - 1)
});

/// A change of the count that is undone on drop.
struct Loan(isize);

impl Loan {
    fn take() -> Option<Self> {
        let fewer = |idle: isize| (idle > 0).then(|| idle - 1);
        IDLE_CORES.fetch_update(Ordering::Relaxed, Ordering::Relaxed, fewer).ok().map(|_| Self(-1))
    }

    fn give() -> Self {
        IDLE_CORES.fetch_add(1, Ordering::Relaxed);
        Self(1)
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        IDLE_CORES.fetch_sub(self.0, Ordering::Relaxed);
    }
}

fn wait_for<T>(helper: ScopedJoinHandle<T>) -> T {
    let _own_core = Loan::give();
    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// The results are in the order of the jobs, which are also started in that order.
pub(crate) fn map<T: Sync, R: Send>(jobs: &[T], run: impl Fn(usize, &T) -> R + Sync) -> Vec<R> {
    map_with(&mut (), || (), jobs, |(), index, job| run(index, job))
}

/// The same for jobs that need a tool which threads cannot share. The caller uses its `own`.
pub(crate) fn map_with<Tool, T: Sync, R: Send>(
    own: &mut Tool,
    another: impl Fn() -> Tool + Sync,
    jobs: &[T],
    run: impl Fn(&mut Tool, usize, &T) -> R + Sync,
) -> Vec<R> {
    let taken = AtomicUsize::new(0);
    let next = || Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < jobs.len());
    let help = |_core: Loan| {
        let mut tool = None;
        let work = |index| (index, run(tool.get_or_insert_with(&another), index, &jobs[index]));
        std::iter::from_fn(next).map(work).collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        let (mut helpers, mut results) = (Vec::new(), Vec::new());
        while let Some(index) = next() {
            let waiting = jobs.len().saturating_sub(taken.load(Ordering::Relaxed));
            let cores = std::iter::from_fn(Loan::take).take(waiting);
            helpers.extend(cores.map(|core| scope.spawn(move || help(core))));
            results.push((index, run(own, index, &jobs[index])));
        }
        results.extend(helpers.into_iter().flat_map(wait_for));
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

pub(crate) fn both<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    std::thread::scope(|scope| {
        let helper = scope.spawn(second);
        (first(), helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
