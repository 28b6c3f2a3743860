//! Functions, blocks and the edges between them.

use super::Lowering;
use super::values::{Lowered, held_as};
use basicc_ir::{self as ir, Terminator};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, Value};

/// Up to this many cases, comparisons are quicker than a jump table.
const FEW_CASES: usize = 4;

impl Lowering<'_, '_> {
    pub(crate) fn function(&mut self, function: &ir::Function, is_user_function: bool) {
        self.types = function.types.clone();
        self.values = vec![Lowered::Nothing; function.types.len()];
        for block in &function.blocks {
            let lowered = self.builder.create_block();
            for parameter in &block.parameters {
                let ty = held_as(function.type_of(*parameter));
                self.values[parameter.index()] =
                    Lowered::Value(self.builder.append_block_param(lowered, ty));
            }
            self.blocks.push(lowered);
        }
        if is_user_function {
            self.check_native_stack();
        }
        self.jump_with(self.blocks[0], &self.parameters.clone()[1..]);
        for id in function.reverse_postorder() {
            let block = &function[id];
            self.builder.switch_to_block(self.blocks[id.index()]);
            (self.noted, self.compact) = (None, block.heat == 0);
            self.instructions(&block.instructions);
            self.terminator(function, &block.terminator);
        }
    }

    /// Gives `usual` if `is_usual`, and otherwise what `rare` computes out of the way.
    pub(super) fn usually(
        &mut self,
        is_usual: Value,
        usual: Value,
        rare: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        self.provided(&[is_usual], |_| vec![usual], |lowering| vec![rare(lowering)])[0]
    }

    /// Computes `usual` if all the conditions hold, and otherwise `rare`, out of the way.
    pub(super) fn provided(
        &mut self,
        conditions: &[Value],
        usual: impl FnOnce(&mut Self) -> Vec<Value>,
        rare: impl FnOnce(&mut Self) -> Vec<Value>,
    ) -> Vec<Value> {
        let (cold, joined) = (self.cold_block(), self.builder.create_block());
        for &condition in conditions {
            let next = self.builder.create_block();
            self.builder.ins().brif(condition, next, &[], cold, &[]);
            self.builder.switch_to_block(next);
        }
        let values = usual(self);
        self.jump_with(joined, &values);
        self.builder.switch_to_block(cold);
        let noted = self.noted;
        let values = rare(self);
        self.noted = self.noted.filter(|_| self.noted == noted);
        self.jump_with(joined, &values);
        self.builder.switch_to_block(joined);
        let parameter = |value| {
            let ty = self.builder.func.dfg.value_type(value);
            self.builder.append_block_param(joined, ty)
        };
        values.into_iter().map(parameter).collect()
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    fn terminator(&mut self, function: &ir::Function, terminator: &Terminator) {
        match terminator {
            Terminator::Jump(edge) => self.jump(edge),
            Terminator::Branch(condition, [then, otherwise]) => {
                // Cranelift lays out a branch's second target first.
                let truth = self.truth(*condition);
                if function[otherwise.target].heat > function[then.target].heat {
                    self.branch(truth, [then, otherwise]);
                } else {
                    let falsehood = self.not(truth);
                    self.branch(falsehood, [otherwise, then]);
                }
            }
            Terminator::Switch(selector, edges) => self.switch(*selector, edges),
            Terminator::Return(value) => {
                let value = value.map(|value| self.value(value)).map(|value| self.scalar(value));
                self.builder.ins().return_(value.as_slice());
            }
            Terminator::Stop(stop, position) => {
                self.locate(*position);
                let code = self.stop_code(*stop);
                self.stop(code);
            }
        }
    }

    /// The second edge is the likelier. The first gets a block of its own for its arguments, which
    /// Cranelift would put in the way; so does one that passes constants, or else a loop would set
    /// up the one after it on every turn.
    fn branch(&mut self, truth: Value, edges: [&ir::Edge; 2]) {
        let mut detours = Vec::new();
        let [then, otherwise] = [0, 1].map(|index| {
            let edge = edges[index];
            if !edge.arguments.iter().any(|&it| index == 0 || self.known(it).is_some()) {
                return self.edge(edge);
            }
            let detour = self.builder.create_block();
            detours.push((detour, edge));
            (detour, Vec::new())
        });
        self.builder.ins().brif(truth, then.0, &then.1, otherwise.0, &otherwise.1);
        for (detour, edge) in detours {
            self.builder.switch_to_block(detour);
            self.jump(edge);
        }
    }

    fn switch(&mut self, selector: ir::Value, edges: &[ir::Edge]) {
        let selector = self.value(selector);
        let (default, cases) = edges.split_last().expect("a switch has a default");
        if cases.len() <= FEW_CASES {
            for (edge, case) in cases.iter().zip(0..) {
                let ((target, arguments), next) = (self.edge(edge), self.builder.create_block());
                let matches = self.builder.ins().icmp_imm_s(IntCC::Equal, selector, case);
                self.builder.ins().brif(matches, target, &arguments, next, &[]);
                self.builder.switch_to_block(next);
            }
            return self.jump(default);
        }
        let mut call = |edge| {
            let (target, arguments) = self.edge(edge);
            self.builder.func.dfg.block_call(target, &arguments)
        };
        let table = JumpTableData::new(call(default), &cases.iter().map(call).collect::<Vec<_>>());
        let table = self.builder.create_jump_table(table);
        let selector = self.builder.ins().ireduce(I32, selector);
        self.builder.ins().br_table(selector, table);
    }

    fn jump(&mut self, edge: &ir::Edge) {
        let (target, arguments) = self.edge(edge);
        self.builder.ins().jump(target, &arguments);
    }

    fn jump_with(&mut self, target: Block, values: &[Value]) {
        let arguments: Vec<BlockArg> = values.iter().map(|&value| value.into()).collect();
        self.builder.ins().jump(target, &arguments);
    }

    fn edge(&mut self, edge: &ir::Edge) -> (Block, Vec<BlockArg>) {
        let arguments =
            edge.arguments.iter().map(|&argument| self.value(argument).into()).collect();
        (self.blocks[edge.target.index()], arguments)
    }
}
