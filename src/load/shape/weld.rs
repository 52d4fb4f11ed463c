//! Finds the vertices that are alike.

/// For each of `count` items, the first with the same key.
///
/// The table holds indices alone, and so is a fraction of the size of a map that holds the keys.
pub fn first_alike<const WORDS: usize>(count: usize, key: impl Fn(usize) -> [u32; WORDS]) -> Vec<u32> {
    const FREE: u32 = u32::MAX;
    let mut table = vec![FREE; (count + count / 2 + 1).next_power_of_two()];
    let mask = table.len() - 1;
    // Seeded anew each time, so that no file can be made to collide.
    let seed = fastrand::u64(..);
    let mix = |hash: u64, &word: &u32| {
        let product = u128::from(hash ^ u64::from(word)) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    let first = |item: usize| {
        let own = key(item);
        let mut slot = own.iter().fold(seed, mix) as usize & mask;
        while table[slot] != FREE && key(table[slot] as usize) != own {
            slot = (slot + 1) & mask;
        }
        table[slot] = table[slot].min(item as u32);
        table[slot]
    };
    (0..count).map(first).collect()
}
