//! The table of stack maps, in the format of [`sheer_runtime::abi::frames`].

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{Type, types};
use rustc_hash::FxHashMap;
use sheer_runtime::abi::frames::{AWAITS_THUNK, bucket};

/// The type of the entry that marks a stack map as that of a thunk's last call.
pub const AWAITING: Type = types::I8;

/// One call that may collect.
pub struct Safepoint {
    /// Its return address, from the start of its function, or from `sheer_main` once that is known.
    pub address: u32,
    /// How far below the frame pointer each live word is.
    pub distances: Vec<u32>,
    /// Whether it is a thunk's last call, which may return another thunk.
    pub awaits_thunk: bool,
}

/// The safepoints of a compiled function. Cranelift omits the calls at which nothing is live.
pub fn safepoints(code: &CompiledCode) -> Vec<Safepoint> {
    let frame = code
        .buffer
        .frame_layout()
        .map_or(0, |layout| layout.frame_to_fp_offset);
    let maps = code
        .buffer
        .user_stack_maps()
        .iter()
        .map(|(address, _, map)| Safepoint {
            address: *address,
            distances: (map.entries().filter(|entry| entry.0 != AWAITING))
                .map(|(_, offset)| frame - offset)
                .collect(),
            awaits_thunk: map.entries().any(|entry| entry.0 == AWAITING),
        });
    maps.collect()
}

/// The bytes of the table.
pub fn bytes(safepoints: &[Safepoint]) -> Vec<u8> {
    table(safepoints)
        .into_iter()
        .flat_map(u32::to_le_bytes)
        .collect()
}

fn table(safepoints: &[Safepoint]) -> Vec<u32> {
    let buckets = (2 * safepoints.len() as u32).next_power_of_two();
    let mut table = vec![0; 1 + 2 * buckets as usize];
    table[0] = buckets;
    let mut maps: FxHashMap<(u32, &[u32]), u32> = FxHashMap::default();
    for safepoint @ Safepoint {
        address, distances, ..
    } in safepoints
    {
        let count = distances.len() as u32
            | if safepoint.awaits_thunk {
                AWAITS_THUNK
            } else {
                0
            };
        let map = *maps.entry((count, distances)).or_insert_with(|| {
            let start = table.len() as u32;
            table.push(count);
            table.extend(distances);
            start
        });
        let mut index = bucket(*address, buckets) as usize;
        while table[2 + 2 * index] != 0 {
            index = (index + 1) % buckets as usize;
        }
        table[1 + 2 * index..][..2].copy_from_slice(&[*address, map]);
    }
    table
}
