//! The lowering from basicc's IR to Cranelift's.
//!
//! Every function takes the address of the program's memory first. A single, or one of SCELBAL's
//! numbers, is held in the low lane of an `f64x2`, so that rounding never leaves the vector registers.

mod caches;
mod calls;
mod checks;
mod control;
mod entry;
mod floats;
mod formats;
mod integers;
mod memory;
mod random;
mod runs;
mod slow_paths;
mod text;
mod values;
mod wholes;
mod windows;
mod words;

pub(crate) use slow_paths::SlowPath;

use crate::unit::Unit;
use basicc_ir::{self as ir, Op};
use cranelift_codegen::ir::{Block, FuncRef, Function, SourceLoc, StackSlot, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::FuncId;
use std::collections::HashMap;
use values::Lowered;

pub(crate) struct Lowering<'l, 'u> {
    unit: &'l mut Unit<'u>,
    builder: FunctionBuilder<'l>,
    /// The function's parameters. The first is the frame, except in `main`.
    parameters: Vec<Value>,
    callees: HashMap<FuncId, FuncRef>,

    types: Vec<ir::Type>,
    values: Vec<Lowered>,
    blocks: Vec<Block>,
    scratch: Vec<StackSlot>,

    /// The position of the current instruction, and the one that the frame is known to hold.
    position: Option<u32>,
    noted: Option<u32>,
    /// Whether the current block favours small code.
    compact: bool,
    /// Whether the function must preserve every register.
    is_slow_path: bool,
    deferred: Vec<checks::Check>,
}

impl<'l, 'u> Lowering<'l, 'u> {
    /// Fills `function`, whose signature is set, with what `lower` adds to its first block.
    pub(crate) fn run(
        unit: &'l mut Unit<'u>,
        function: &'l mut Function,
        context: &'l mut FunctionBuilderContext,
        lower: impl FnOnce(&mut Lowering),
    ) {
        let mut builder = FunctionBuilder::new(function, context);
        let start = builder.create_block();
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        let mut lowering = Self {
            unit,
            parameters: builder.block_params(start).into(),
            builder,
            callees: HashMap::new(),
            types: Vec::new(),
            values: Vec::new(),
            blocks: Vec::new(),
            scratch: Vec::new(),
            position: None,
            noted: None,
            compact: false,
            is_slow_path: false,
            deferred: Vec::new(),
        };
        lower(&mut lowering);
        lowering.builder.seal_all_blocks();
        lowering.builder.finalize(lowering.unit.output.target_config());
    }

    fn frame(&self) -> Value {
        self.parameters[0]
    }

    fn locate(&mut self, position: Option<u32>) {
        self.position = position;
        if let Some(position) = position {
            self.builder.set_srcloc(SourceLoc::new(position));
        }
    }

    fn instructions(&mut self, mut code: &[ir::Instruction]) {
        while let Some(instruction) = code.first() {
            self.locate(instruction.position);
            if !instruction.op.lets_checks_wait() {
                self.settle_deferred_checks();
            }
            let run = self.run_of_wholes(code);
            if run == 0 {
                self.values[instruction.result.index()] = self.instruction(instruction);
            }
            code = &code[run.max(1)..];
        }
        self.settle_deferred_checks();
    }

    fn instruction(&mut self, instruction: &ir::Instruction) -> Lowered {
        let ir::Instruction { op, ref operands, .. } = *instruction;
        let ty = self.types[instruction.result.index()];
        let is_single = |index: usize| self.types[operands[index].index()] == ir::Type::Single;
        Lowered::Value(match (op, &operands[..]) {
            (
                Op::Constant(_)
                | Op::Literal(_)
                | Op::FixedArray(_)
                | Op::TextGlobal(_)
                | Op::Scratch(_),
                _,
            ) => {
                return Lowered::Constant(op);
            }
            (Op::Machine(operation), &[a, b]) => return self.machine(operation, a, b),
            (Op::Compare(relation), &[a, b]) => return Lowered::Flag(self.compare(relation, a, b)),
            (Op::Float(arithmetic, guards), &[a, b]) => self.float(arithmetic, guards, a, b),
            (Op::Negate | Op::Absolute | Op::Sign | Op::Floor | Op::Nearest, &[a])
                if is_single(0) =>
            {
                self.on_single(op, a)
            }
            (Op::Negate | Op::Absolute | Op::Sign, &[a]) => self.on_integer(op, a),
            (Op::ToWhole(size), &[a]) => {
                let single = self.value(a);
                self.floor_as_whole(single, size)
            }
            (Op::ToSingle(size), &[a]) => {
                let whole = self.value(a);
                self.whole_as_single(whole, size)
            }
            (Op::Inline(..) | Op::Tagged(_) | Op::Tag(_) | Op::Untag(..), _) => {
                self.format_operation(op, operands)
            }
            (Op::Lookup(table), &[index]) => self.look_up(table, index, ty),
            (Op::Recall(routine, cache), _) => self.recall(routine, cache, operands),
            (Op::Foresee(routine, batch), []) => {
                self.foresee(routine, batch);
                return Lowered::Nothing;
            }
            (Op::Foreseen(routine, batch), _) => self.foreseen(routine, batch, operands),
            (Op::Draw, []) => self.draw(),
            (Op::Drawn, &[draw]) => {
                let draw = self.value(draw);
                self.drawn(draw)
            }
            (Op::Pick, &[draw, count, offset]) => self.pick([draw, count, offset]),
            (Op::Reinterpret, &[a]) => self.reinterpret(a, ty),
            (Op::Check(error) | Op::DeferredCheck(error), &[value, low, high]) => {
                self.check([value, low, high], error, matches!(op, Op::DeferredCheck(_)));
                return Lowered::Nothing;
            }
            (Op::Call(_) | Op::Pure(_) | Op::Invoke(_), _) => {
                return self.call_operation(op, operands, ty);
            }
            (
                Op::ReadText
                | Op::WriteText
                | Op::Join
                | Op::Length
                | Op::FirstCode
                | Op::Character
                | Op::Slice,
                _,
            ) => self.text_operation(op, operands),
            _ => return self.memory_operation(op, operands),
        })
    }
}
