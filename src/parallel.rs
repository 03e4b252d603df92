//! Work that is done in parallel and reported in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

/// Runs `work` on each item, starting them in order. Each thread has a `State` of its own.
/// `report` gets each result as soon as all the earlier ones have been reported.
pub fn in_order<Item: Sync, State: Default, Done: Send>(
    pool: &rayon::ThreadPool,
    items: &[Item],
    work: impl Fn(&mut State, &Item) -> Done + Sync,
    mut report: impl FnMut(&Item, Done),
) {
    let (next, work) = (&AtomicUsize::new(0), &work);
    pool.in_place_scope(|scope| {
        let (sender, results) = mpsc::channel();
        for sender in vec![sender; pool.current_num_threads()] {
            scope.spawn(move |_| {
                let mut state = State::default();
                while let position = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(item) = items.get(position)
                    && sender.send((position, work(&mut state, item))).is_ok()
                {}
            });
        }
        let (mut waiting, mut reported) = (BTreeMap::new(), 0);
        for (position, done) in results {
            waiting.insert(position, done);
            while let Some(done) = waiting.remove(&reported) {
                report(&items[reported], done);
                reported += 1;
            }
        }
    });
}
