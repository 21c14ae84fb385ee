use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Lists;

/// Numbers distinct slices in the order in which they first come.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    lists: Lists<T>,
    /// Each number beside its hash, so that growing the table reads no slice.
    numbers: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { lists: Lists::default(), numbers: HashTable::new() }
    }
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash> Interner<T> {
    #[inline]
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = FxBuildHasher.hash_one(slice) as u32;
        let is_same = |&(number, known): &(u32, u32)| {
            known == hash && self.lists.get(number as usize) == slice
        };
        if let Some(&(number, _)) = self.numbers.find(widen(hash), is_same) {
            return number;
        }
        let number = self.append(slice);
        self.numbers.insert_unique(widen(hash), (number, hash), |&(_, hash)| widen(hash));
        number
    }

    /// Numbers a slice that the caller has a quicker way to find again. `intern` will not find it.
    #[inline]
    pub fn append(&mut self, slice: &[T]) -> u32 {
        self.lists.push(slice.iter().copied());
        self.lists.len() as u32 - 1
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[T] {
        self.lists.get(number)
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.lists.bytes() + self.numbers.capacity() * size_of::<(u32, u32)>()
    }
}
