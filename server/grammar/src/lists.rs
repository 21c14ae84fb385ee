use std::ops::Range;

/// Many short lists in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T> {
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { bounds: vec![0], values: Vec::new() }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// List `k` gets the values paired with `k`, in their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut bounds = vec![0u32; count + 2];
        pairs.clone().for_each(|(key, _)| bounds[key + 2] += 1);
        for key in 2..bounds.len() {
            bounds[key] += bounds[key - 1];
        }
        let mut values = vec![T::default(); bounds[count + 1] as usize];
        pairs.for_each(|(key, value)| {
            values[bounds[key + 1] as usize] = value;
            bounds[key + 1] += 1;
        });
        bounds.pop();
        Self { bounds, values }
    }
}

impl<T> Lists<T> {
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.values.extend(list);
        self.close();
    }

    /// Makes room for a little more than the other holds.
    pub fn reserve_like<U>(&mut self, other: &Lists<U>) {
        self.bounds.reserve(other.bounds.len() + other.bounds.len() / 8);
        self.values.reserve(other.values.len() + other.values.len() / 8);
    }

    /// Adds a value to the list that the next `close` ends.
    #[inline]
    pub fn add(&mut self, value: T) {
        self.values.push(value);
    }

    #[inline]
    pub fn close(&mut self) {
        self.bounds.push(self.values.len() as u32);
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.values[self.range(list)]
    }

    /// Where a list lies in `values`.
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.bounds[list] as usize..self.bounds[list + 1] as usize
    }

    #[inline]
    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Lists<U> {
        Lists { bounds: self.bounds, values: self.values.into_iter().map(convert).collect() }
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.bounds[..]) + size_of_val(&self.values[..])
    }
}
