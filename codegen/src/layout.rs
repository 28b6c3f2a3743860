//! Where everything is in a program's memory and in its block of string constants.
//!
//! The memory is one block: the runtime's frame, the globals, the fixed arrays, then a pool of
//! constants. One register therefore reaches all of them.

use basicc_ir::{Function, Module, Op};
use basicc_runtime::native::Frame;
use std::collections::HashMap;

pub(crate) struct Layout {
    /// The offset of each global.
    pub(crate) globals: Vec<i32>,
    /// The offset of each array; 0 for one that is not fixed.
    pub(crate) arrays: Vec<i32>,
    /// How many bytes after the frame CLEAR zeroes.
    pub(crate) cleared: usize,
    /// The offset of the pool, and of each constant in it.
    pub(crate) pool_start: usize,
    pool: HashMap<u64, i32>,
    tables: HashMap<Vec<u64>, i32>,
    /// What the pool is filled with when the program starts.
    pub(crate) pool_bytes: Vec<u8>,
    /// Every byte value in order, for CHR$, and then the literals.
    pub(crate) literal_bytes: Vec<u8>,
    /// The offset of each literal in those; 0 for one that is not used as a text.
    pub(crate) literals: Vec<usize>,
}

impl Layout {
    pub(crate) fn of(module: &Module) -> Self {
        let mut size = Frame::SIZE;
        let mut reserve = |bytes: u32| {
            let offset = size;
            size += bytes.next_multiple_of(8) as usize;
            offset as i32
        };
        let globals = module.globals.iter().map(|global| reserve(global.ty.size())).collect();
        let mut arrays = vec![0; module.arrays.len()];
        let [cleared, _] = [true, false].map(|cleared| {
            for (offset, array) in arrays.iter_mut().zip(&module.arrays) {
                if let Some(length) = array.length.filter(|_| array.cleared == cleared) {
                    *offset = reserve(length * array.width);
                }
            }
            reserve(0) as usize - Frame::SIZE
        });
        let mut literal_bytes: Vec<u8> = (0..=u8::MAX).collect();
        let mut literals = vec![0; module.literals.len()];
        for instruction in module.functions.iter().flat_map(Function::instructions) {
            if let Op::Literal(index) = instruction.op
                && literals[index as usize] == 0
            {
                literals[index as usize] = literal_bytes.len();
                literal_bytes.extend(&module.literals[index as usize]);
            }
        }
        let (pool_start, pool, pool_bytes) =
            (size.next_multiple_of(16), HashMap::new(), Vec::new());
        let tables = HashMap::new();
        Self {
            globals,
            arrays,
            cleared,
            pool_start,
            pool,
            tables,
            pool_bytes,
            literal_bytes,
            literals,
        }
    }

    /// The offset of 16 aligned bytes that hold `bits` and then zeros.
    pub(crate) fn constant(&mut self, bits: u64) -> i32 {
        *self.pool.entry(bits).or_insert_with(|| {
            let offset = self.pool_start + self.pool_bytes.len();
            self.pool_bytes.extend(u128::from(bits).to_le_bytes());
            offset as i32
        })
    }

    /// The offset of a table in the pool.
    pub(crate) fn table(&mut self, entries: &[u64]) -> i32 {
        *self.tables.entry(entries.into()).or_insert_with(|| {
            let offset = self.pool_start + self.pool_bytes.len();
            self.pool_bytes.extend(entries.iter().flat_map(|entry| entry.to_le_bytes()));
            self.pool_bytes.resize(self.pool_bytes.len().next_multiple_of(16), 0);
            offset as i32
        })
    }

    /// The size of the memory, once all the code has been lowered.
    pub(crate) fn size(&self) -> usize {
        self.pool_start + self.pool_bytes.len()
    }
}
