//! Stream compaction: packs the lanes that survive a test, so that the next step works on full
//! groups of eight again.

use std::iter::StepBy;
use std::ops::Range;

use super::{I32x8, Isa, LANES, Mask};

/// Up to `CAPACITY - LANES` records of `FIELDS` integers, stored field by field.
#[derive(Debug)]
pub struct Queue<const FIELDS: usize, const CAPACITY: usize> {
    fields: Box<[[i32; CAPACITY]; FIELDS]>,
    len: usize,
}

impl<const FIELDS: usize, const CAPACITY: usize> Default for Queue<FIELDS, CAPACITY> {
    fn default() -> Self {
        let fields = vec![[0; CAPACITY]; FIELDS].try_into().expect("it has this length");
        Self { fields, len: 0 }
    }
}

impl<const FIELDS: usize, const CAPACITY: usize> Queue<FIELDS, CAPACITY> {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    pub fn field(&self, index: usize) -> &[i32] {
        &self.fields[index][..self.len]
    }

    /// The index of the first record of each group of eight.
    #[inline]
    pub fn starts(&self) -> StepBy<Range<usize>> {
        (0..self.len).step_by(LANES)
    }

    /// Adds the chosen lanes of a group.
    #[inline(always)]
    pub fn push<S: Isa>(&mut self, chosen: Mask<S>, group: [I32x8<S>; FIELDS]) {
        let len = self.len;
        for (field, lanes) in self.fields.iter_mut().zip(&group) {
            lanes.compressed(chosen.bits()).store(&mut field[len..]);
        }
        self.len = len + chosen.bits().count();
    }

    #[inline(always)]
    pub fn extend(&mut self, records: impl Iterator<Item = [i32; FIELDS]>) {
        let mut len = self.len;
        for record in records {
            self.fields.iter_mut().zip(record).for_each(|(field, number)| field[len] = number);
            len += 1;
        }
        self.len = len;
    }

    /// The eight records from `start`, after a mask of the lanes that are within the queue.
    #[inline(always)]
    pub fn group<S: Isa>(&self, start: usize) -> (Mask<S>, [I32x8<S>; FIELDS]) {
        let mut group = [I32x8::splat(0); FIELDS];
        for (lanes, field) in group.iter_mut().zip(self.fields.iter()) {
            *lanes = I32x8::load(&field[start..]);
        }
        (Mask::leading(self.len - start), group)
    }
}
