//! Replaces loads whose result is already at hand: from a store or load on the only path there,
//! from memory that is still all zero, or from the one constant that a global is ever given.

use super::rename::Renames;
use crate::analysis::Definitions;
use crate::graph::{Cfg, Visit};
use crate::{BlockId, Function, GlobalId, Instruction, Module, Op, Terminator, Value};
use rustc_hash::FxHashMap;

/// How many instructions later a value is still worth a register. A call counts for all of them.
const REACH: usize = 100;

pub(super) fn run(module: &mut Module) {
    let settings = settings(module);
    for (index, function) in module.functions.iter_mut().enumerate() {
        let cfg = Cfg::of(function);
        let mut forwarder = Forwarder {
            definitions: Definitions::of(function),
            known: FxHashMap::default(),
            trail: Vec::new(),
            path: Path { era: 0, clock: 0, zeroed: index == 0 && !module.resumable },
            eras: 0,
            renames: Renames::default(),
        };
        let start = match &function[BlockId::ENTRY].terminator {
            Terminator::Branch(_, [_, start]) if index == 0 && module.resumable => {
                Some(start.target)
            }
            _ => None,
        };
        let mut scopes = Vec::new();
        for visit in &cfg.tour {
            match *visit {
                Visit::Enter(block) => {
                    scopes.push((forwarder.path, forwarder.trail.len()));
                    if cfg.incoming(block).len() > 1 {
                        forwarder.forget_all(false);
                    }
                    forwarder.path.zeroed |= start == Some(block) && cfg.incoming(block).len() == 1;
                    let setting = |global| {
                        let &(home, bits) =
                            settings.get(&global)?.as_ref().filter(|_| index == 0)?;
                        (home != block && cfg.dominates(home, block)).then_some(bits)
                    };
                    function[block].instructions.retain_mut(|it| forwarder.keeps(it, setting));
                }
                Visit::Leave => scopes.pop().into_iter().for_each(|it| forwarder.restore(it)),
            }
        }
        forwarder.renames.apply(function);
    }
}

/// For each global whose only store is of a constant in the main program, its block and bits.
fn settings(module: &Module) -> FxHashMap<GlobalId, Option<(BlockId, u64)>> {
    let mut settings = FxHashMap::default();
    let mut all = module.functions.iter().flat_map(Function::instructions);
    if all.any(|instruction| instruction.op == Op::Clear) {
        return settings;
    }
    for (index, function) in module.functions.iter().enumerate() {
        let definitions = Definitions::of(function);
        for block in function.block_ids() {
            for instruction in &function[block].instructions {
                if let Op::Store(global) = instruction.op {
                    let bits = definitions.constant(instruction.operands[0]).filter(|_| index == 0);
                    let first = bits.map(|bits| (block, bits));
                    settings.entry(global).and_modify(|again| *again = None).or_insert(first);
                }
            }
        }
    }
    settings
}

/// A global, or an array, of which only the latest element is remembered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell {
    Global(GlobalId),
    Array(crate::ArrayId),
}

#[derive(Clone, Copy)]
struct Known {
    value: Value,
    /// An element's address and ordinal.
    element: Option<[Value; 2]>,
    since: Path,
}

/// Where the walk is.
#[derive(Clone, Copy)]
struct Path {
    /// What was learnt in another era no longer holds.
    era: usize,
    clock: usize,
    /// Whether the globals were all zero when the era began.
    zeroed: bool,
}

struct Forwarder {
    definitions: Definitions,
    known: FxHashMap<Cell, Option<Known>>,
    trail: Vec<(Cell, Option<Known>)>,
    path: Path,
    eras: usize,
    renames: Renames,
}

impl Forwarder {
    /// Learns from an instruction, and says whether it is still needed.
    fn keeps(
        &mut self,
        instruction: &mut Instruction,
        setting: impl Fn(GlobalId) -> Option<u64>,
    ) -> bool {
        instruction.operands.iter_mut().for_each(|it| *it = self.renames.resolve(*it));
        self.path.clock += 1;
        let (cell, element, stored) = match (instruction.op, &instruction.operands[..]) {
            (Op::Load(global) | Op::Store(global), value) => (Cell::Global(global), None, value),
            (Op::LoadElement(id) | Op::StoreElement(id), &[address, ordinal, ref value @ ..]) => {
                (Cell::Array(id), Some([address, ordinal]), value)
            }
            (op, _) => {
                match op {
                    Op::Clear | Op::Invoke(_) => self.forget_all(op == Op::Clear),
                    _ if op.calls() => self.path.clock += REACH,
                    _ => {}
                }
                return true;
            }
        };
        let value = stored.first().copied().unwrap_or(instruction.result);
        if stored.is_empty() {
            let known = self.known.get(&cell).copied().flatten();
            let known = known.filter(|known| known.since.era == self.path.era);
            if let Some(known) = known.filter(|it| it.element == element && self.is_handy(it)) {
                self.renames.insert(instruction.result, known.value);
                return false;
            }
            if let Cell::Global(global) = cell
                && let Some(bits) =
                    setting(global).or((known.is_none() && self.path.zeroed).then_some(0))
            {
                instruction.op = Op::Constant(bits);
                self.definitions.record(instruction);
            }
        }
        let replaced = self.known.insert(cell, Some(Known { value, element, since: self.path }));
        self.trail.push((cell, replaced.flatten()));
        true
    }

    fn is_handy(&self, known: &Known) -> bool {
        self.path.clock - known.since.clock <= REACH
            || self.definitions.constant(known.value).is_some()
    }

    fn forget_all(&mut self, zeroed: bool) {
        self.eras += 1;
        self.path = Path { era: self.eras, clock: 0, zeroed };
    }

    fn restore(&mut self, (path, mark): (Path, usize)) {
        self.path = path;
        self.known.extend(self.trail.drain(mark..).rev());
    }
}
