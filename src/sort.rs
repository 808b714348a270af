//! Sorting without allocation.
//!
//! The standard sort costs 3 to 5 KiB of code and 1 KiB of stack at each place that calls it, so firmware
//! gets a heapsort. The two order ties differently: a key must tell apart all items whose order matters.

pub(crate) trait Sort<T> {
    fn sort_on<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn sort_all(&mut self)
    where
        T: Ord;

    /// The item that sorting would put at `index`, with the lesser ones ahead of it in any order.
    fn select(&mut self, index: usize) -> &T
    where
        T: Ord;

    /// A heapsort on every target, for where size matters more than speed.
    fn sort_once_on<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn sort_once_on<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        heapsort(self, &|left, right| key(left) < key(right));
    }

    #[inline]
    fn sort_on<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if cfg!(target_os = "none") {
            self.sort_once_on(key);
        } else {
            self.sort_unstable_by_key(key);
        }
    }

    #[inline]
    fn sort_all(&mut self)
    where
        T: Ord,
    {
        if cfg!(target_os = "none") { heapsort(self, &T::lt) } else { self.sort_unstable() }
    }

    #[inline]
    fn select(&mut self, index: usize) -> &T
    where
        T: Ord,
    {
        if cfg!(target_os = "none") {
            self.sort_all()
        } else {
            _ = self.select_nth_unstable(index)
        }
        &self[index]
    }
}

fn heapsort<T>(items: &mut [T], is_less: &dyn Fn(&T, &T) -> bool) {
    if items.is_sorted_by(|left, right| !is_less(right, left)) {
        return;
    }
    let len = items.len();
    // The turns from `len` up build the heap; each of the others moves its top to the end.
    for turn in (0..len + len / 2).rev() {
        let (mut node, end) = (turn.saturating_sub(len), turn.min(len));
        if turn < len {
            items.swap(0, turn);
        }
        while 2 * node + 1 < end {
            let left = 2 * node + 1;
            let child = left + usize::from(left + 1 < end && is_less(&items[left], &items[left + 1]));
            if !is_less(&items[node], &items[child]) {
                break;
            }
            items.swap(node, child);
            node = child;
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use crate::rng::Rng;

    #[test]
    fn the_heapsort_agrees_with_the_standard_sort() {
        let mut rng = Rng::new(1);
        for len in 0..70 {
            let mut items: Vec<usize> = (0..len).map(|_| rng.below(30)).collect();
            let mut expected = items.clone();
            expected.sort();
            super::heapsort(&mut items, &usize::lt);
            assert_eq!(items, expected);
        }
    }
}
