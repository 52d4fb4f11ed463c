//! Which object is whose parent.
//!
//! A child names its parent by id, not by index, so the list of objects can be edited freely.
//! [`Hierarchy`] turns the ids back into indices for one state of that list.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Object;

/// Names one [`Object`], wherever it stands in [`Scene::objects`](super::Scene::objects).
///
/// - A parent may come before or after its children.
/// - A clone of an object has an id of its own and the same parent. The children stay with the
///   original. A clone of a whole scene keeps every id.
/// - If a parent is not in the scene but a clone of it is, the clone stands in for it. So a cloned
///   list of objects keeps its hierarchy.
/// - If neither is in the scene, its children are placed as if they had no parent.
/// - Objects whose parents form a cycle are placed as if they had no parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectId {
    /// Unique in the process, and larger for a younger object.
    serial: u64,
    /// The serial of the first object in this chain of clones, which is not a clone itself.
    original: u64,
}

impl ObjectId {
    pub(crate) fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let serial = NEXT.fetch_add(1, Ordering::Relaxed);
        Self { serial, original: serial }
    }
}

/// An object's id, and what it was cloned from. Cloning this makes a new id.
#[derive(Debug)]
pub struct Identity {
    pub id: ObjectId,
    /// The serial of the object that this one is a clone of, or else its own.
    cloned_from: u64,
}

impl Identity {
    pub fn new(id: ObjectId) -> Self {
        Self { id, cloned_from: id.serial }
    }

    /// A copy with the same id, for a clone of a whole scene.
    pub fn preserved(&self) -> Self {
        Self { id: self.id, cloned_from: self.cloned_from }
    }
}

impl Clone for Identity {
    fn clone(&self) -> Self {
        let id = ObjectId { original: self.id.original, ..ObjectId::unique() };
        Self { id, cloned_from: self.id.serial }
    }
}

/// Finds objects by id in one list of objects.
pub struct Hierarchy<'a> {
    objects: &'a [Object],
    /// Built on first use, so that a scene without parents pays nothing.
    index_of_serial: OnceCell<HashMap<u64, usize>>,
}

impl<'a> Hierarchy<'a> {
    pub fn new(objects: &'a [Object]) -> Self {
        Self { objects, index_of_serial: OnceCell::new() }
    }

    /// The index of the object with this id, or else of the clone that stands in for it.
    pub fn index_of(&self, id: ObjectId) -> Option<usize> {
        let indices = self.index_of_serial.get_or_init(|| self.index_serials());
        indices.get(&id.serial).or_else(|| indices.get(&id.original)).copied()
    }

    /// The index of an object's parent. Following these links may lead round a cycle.
    pub fn parent_of(&self, index: usize) -> Option<usize> {
        self.index_of(self.objects[index].parent?)
    }

    /// A serial names the object that has it, or else its oldest direct clone, or else its oldest
    /// clone of a clone. None of this depends on the order of the list.
    fn index_serials(&self) -> HashMap<u64, usize> {
        let mut oldest_first: Vec<(usize, &Identity)> =
            self.objects.iter().map(|object| &object.identity).enumerate().collect();
        oldest_first.sort_by_key(|(_, identity)| identity.id.serial);
        let mut indices = HashMap::with_capacity(self.objects.len());
        let by_priority: [fn(&Identity) -> u64; 3] =
            [|own| own.id.serial, |own| own.cloned_from, |own| own.id.original];
        for serial_of in by_priority {
            for &(index, identity) in &oldest_first {
                indices.entry(serial_of(identity)).or_insert(index);
            }
        }
        indices
    }
}
