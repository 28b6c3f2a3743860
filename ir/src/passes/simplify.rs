//! Folds constants, applies the identities of [`super::fold`], and computes each value only once.
//! Constants end up in the entry block.

use super::evaluate::Evaluator;
use super::fold::{self, Folded};
use super::rename::Renames;
use crate::analysis::Definitions;
use crate::graph::{Cfg, Visit};
use crate::{BlockId, Function, Instruction, Module, Op, Relation, Terminator, Type, Value};
use basicc_numbers::mbf::Version;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Key = (Op, SmallVec<[Value; 4]>, Type);

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        let cfg = Cfg::of(function);
        let mut simplifier = Simplifier {
            function,
            literals: &module.literals,
            version: module.dialect.version,
            evaluator: Evaluator::new(module.dialect),
            definitions: Definitions::default(),
            renames: Renames::default(),
            computed: FxHashMap::default(),
            cfg: &cfg,
            block: BlockId::ENTRY,
            constants: Vec::new(),
            position: None,
        };
        for visit in &cfg.tour {
            if let Visit::Enter(block) = *visit {
                simplifier.block(block);
            }
        }
        let constants = simplifier.constants;
        function[BlockId::ENTRY].instructions.splice(0..0, constants);
    }
}

pub(super) struct Simplifier<'a> {
    pub(super) function: &'a mut Function,
    pub(super) literals: &'a [Vec<u8>],
    pub(super) version: Version,
    pub(super) evaluator: Evaluator,
    pub(super) definitions: Definitions,
    renames: Renames,
    /// The latest instance of each computation, and its block. The walk follows the dominator
    /// tree, so one that does not dominate the current block will dominate no later one.
    computed: FxHashMap<Key, (Value, BlockId)>,
    cfg: &'a Cfg,
    block: BlockId,
    constants: Vec<Instruction>,
    position: Option<u32>,
}

impl Simplifier<'_> {
    /// The value of a new operation, which is simplified in its turn.
    pub(super) fn make(&mut self, op: Op, operands: &[Value], ty: Type) -> Value {
        let instruction = self.function.new_instruction(op, operands, ty);
        self.add(Instruction { position: self.position, ..instruction })
    }

    fn block(&mut self, block: BlockId) {
        self.block = block;
        for mut instruction in std::mem::take(&mut self.function[block].instructions) {
            instruction.operands.iter_mut().for_each(|it| *it = self.renames.resolve(*it));
            self.position = instruction.position;
            let (old, new) = (instruction.result, self.add(instruction));
            if new != old {
                self.renames.insert(old, new);
            }
        }
        let terminator = &mut self.function[block].terminator;
        terminator.map_uses(|value| self.renames.resolve(value));
        self.simplify_terminator();
    }

    fn add(&mut self, instruction: Instruction) -> Value {
        let Instruction { result, op, ref operands, .. } = instruction;
        let ty = self.function.type_of(result);
        match fold::fold(self, op, operands, ty) {
            Some(Folded::To(value)) => return value,
            Some(Folded::Away) => return result,
            None => {}
        }
        let is_constant = matches!(
            op,
            Op::Constant(_)
                | Op::Literal(_)
                | Op::FixedArray(_)
                | Op::TextGlobal(_)
                | Op::Scratch(_)
        );
        let home = if is_constant { BlockId::ENTRY } else { self.block };
        let first = operands.first().map(|&operand| self.function.type_of(operand));
        if !op.reads(first) && !op.can_warn(self.version) {
            let entry = self.computed.entry((op, operands.clone(), ty)).or_insert((result, home));
            if !self.cfg.dominates(entry.1, self.block) {
                *entry = (result, home);
            } else if entry.0 != result {
                return entry.0;
            }
        }
        self.definitions.record(&instruction);
        let list =
            if is_constant { &mut self.constants } else { &mut self.function[home].instructions };
        list.push(instruction);
        result
    }

    fn simplify_terminator(&mut self) {
        while let Terminator::Branch(condition, _) = self.function[self.block].terminator
            && let Some((Op::Compare(relation), &[value, zero])) = self.definitions.get(condition)
            && matches!(relation, Relation::Equal | Relation::NotEqual)
            && self.function.type_of(value) == Type::Integer
            && self.definitions.constant(zero) == Some(0)
            && let Terminator::Branch(condition, edges) = &mut self.function[self.block].terminator
        {
            *condition = value;
            edges.rotate_left((relation == Relation::Equal).into());
        }
        if let Terminator::Branch(condition, _) =
            &mut self.function.blocks[self.block.index()].terminator
            && let Some((Op::Sign, &[value])) = self.definitions.get(*condition)
            && self.function.types[value.index()] == Type::Integer
        {
            *condition = value;
        }
        let terminator = &mut self.function[self.block].terminator;
        let Some(known) = terminator.operand().and_then(|it| self.definitions.constant(it)) else {
            return;
        };
        let taken = match terminator {
            Terminator::Branch(_, edges) => &edges[usize::from(known == 0)],
            Terminator::Switch(_, edges) => &edges[known.min(edges.len() as u64 - 1) as usize],
            _ => return,
        };
        *terminator = Terminator::Jump(taken.clone());
    }
}
