//! The verifier. A failure is a bug in the compiler, never in the BASIC program.
//!
//! The rules:
//! - each value is defined once, and its definition dominates its reachable uses;
//! - each operation has operands and a result of the types that it takes;
//! - each edge supplies its target's parameters, and none leads to the entry;
//! - only user functions return, with a value of their type.

use crate::graph::Cfg;
use crate::{Array, ArrayId, BlockId, Function, Instruction, Module, Op, Terminator, Type, Value};
use basicc_numbers::mbf::Batch;

/// A broken rule.
#[derive(Debug)]
pub struct Invalid(String);

impl std::fmt::Display for Invalid {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Invalid {}

/// Checks every rule.
pub fn verify(module: &Module) -> Result<(), Invalid> {
    for (index, function) in module.functions.iter().enumerate() {
        let verifier = Verifier { module, function, is_main: index == 0 };
        verifier.function().map_err(|(block, problem)| {
            Invalid(format!("in {}, {block}: {problem}", function.name))
        })?;
    }
    Ok(())
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
    is_main: bool,
}

impl Verifier<'_> {
    fn function(&self) -> Result<(), (BlockId, String)> {
        let cfg = Cfg::of(self.function);
        let mut homes = vec![None; self.function.types.len()];
        for &id in &cfg.order {
            self.block(id, &cfg, &mut homes).map_err(|problem| (id, problem))?;
        }
        Ok(())
    }

    /// Blocks come in reverse postorder, so a definition is seen before any use that it dominates.
    fn block(&self, id: BlockId, cfg: &Cfg, homes: &mut [Option<BlockId>]) -> Result<(), String> {
        let block = &self.function[id];
        let define = |homes: &mut [Option<BlockId>], value: Value| {
            require(homes[value.index()].replace(id).is_none(), || format!("{value} is redefined"))
        };
        let available = |homes: &[Option<BlockId>], value: Value| {
            let dominates = homes[value.index()].is_some_and(|home| cfg.dominates(home, id));
            require(dominates, || format!("{value} is used where it may be undefined"))
        };
        block.parameters.iter().try_for_each(|&parameter| define(homes, parameter))?;
        for instruction in &block.instructions {
            instruction.operands.iter().try_for_each(|&operand| available(homes, operand))?;
            require(self.is_well_typed(instruction), || format!("mistyped {instruction:?}"))?;
            define(homes, instruction.result)?;
        }
        block.terminator.uses().try_for_each(|value| available(homes, value))?;
        self.terminator(&block.terminator)
    }

    fn terminator(&self, terminator: &Terminator) -> Result<(), String> {
        for edge in terminator.edges() {
            let parameters = self.types(&self.function[edge.target].parameters);
            let fits = edge.target != BlockId::ENTRY && self.types(&edge.arguments) == parameters;
            require(fits, || format!("a bad edge to {}", edge.target))?;
        }
        let operand = terminator.operand().map_or(Type::Unit, |it| self.function.type_of(it));
        let fits = match terminator {
            Terminator::Return(_) => !self.is_main && operand == self.function.result,
            Terminator::Branch(..) => operand == Type::Integer,
            Terminator::Switch(_, edges) => operand == Type::Integer && !edges.is_empty(),
            Terminator::Jump(_) | Terminator::Stop(..) => true,
        };
        require(fits, || format!("mistyped {terminator:?}"))
    }

    fn is_well_typed(&self, instruction: &Instruction) -> bool {
        use Type::{Address, Integer, Single, Text, Unit};
        let Module { globals, arrays, functions, literals, .. } = self.module;
        let operands = self.types(&instruction.operands);
        let result = self.function.type_of(instruction.result);
        let is_call = |mut parameters: Vec<Type>, returned: Type| {
            parameters.extend((returned == Text).then_some(Address));
            operands == parameters && result == returned
        };
        let is_batch = |id: ArrayId| {
            let Array { length, width, .. } = arrays[id.index()];
            length.is_some_and(|length| (length * width) as usize == size_of::<Batch>())
        };
        match (instruction.op, &operands[..], result) {
            (Op::Constant(_), [], ty) => ty != Text && ty != Unit,
            (Op::Literal(index), [], Text) => (index as usize) < literals.len(),
            (Op::Negate | Op::Absolute, &[a @ (Integer | Single)], ty) => a == ty,
            (Op::Compare(_), &[a @ (Integer | Single | Text), b], Integer) => a == b,
            (Op::Reinterpret, &[a], ty) => ![a, ty].iter().any(|ty| matches!(ty, Text | Unit)),
            (Op::Load(id), [], ty) | (Op::Store(id), &[ty], Unit) => {
                ty != Text && globals[id.index()].ty == ty
            }
            (Op::LoadElement(id), [Address, Integer], ty)
            | (Op::StoreElement(id), &[Address, Integer, ty], Unit) => {
                ty != Text && arrays[id.index()].ty == ty
            }
            (Op::FixedArray(id), [], Address) => arrays[id.index()].length.is_some(),
            (Op::Allocate(id), [Integer], Address) | (Op::Release(id), [], Unit) => {
                arrays[id.index()].length.is_none()
            }
            (Op::TextGlobal(id), [], Address) => globals[id.index()].ty == Text,
            (Op::TextElement(id), [Address, Integer], Address) => arrays[id.index()].ty == Text,
            (Op::Call(routine) | Op::Pure(routine) | Op::Inline(.., routine), ..) => is_call(
                routine.parameters.iter().map(|&ty| ty.into()).collect(),
                routine.result.into(),
            ),
            (Op::Recall(routine, cache), ..) => {
                let mut pairs = operands.iter().zip(routine.parameters);
                operands.len() == routine.parameters.len()
                    && pairs.all(|(&ty, &wanted)| ty == Integer || ty == wanted.into())
                    && result == routine.result.into()
                    && arrays[cache.index()].length.is_some_and(u32::is_power_of_two)
            }
            (Op::Foresee(_, batch), [], Unit) => is_batch(batch),
            (Op::Foreseen(routine, batch), [arguments @ .., Integer], Single) => {
                is_batch(batch) && arguments == vec![Single; routine.parameters.len()]
            }
            (Op::Lookup(table), [Integer], Integer | Single) => {
                (table.literal as usize) < literals.len()
            }
            (Op::Tag(format), &[ty], Integer) | (Op::Untag(format, _), [Integer], ty) => {
                ty == format.ty()
            }
            (Op::Invoke(id), ..) => id.index() > 0 && is_call(vec![], functions[id.index()].result),
            (Op::Machine(_) | Op::Whole(..), [Integer, Integer], Integer)
            | (Op::Tagged(_), [Integer] | [Integer, Integer], Integer)
            | (Op::Fraction(_) | Op::Pick, [Integer, Integer, Integer], Integer)
            | (Op::Float(..), [Single, Single], Single)
            | (Op::Sign, [Integer | Single], Integer)
            | (Op::Floor | Op::Nearest, [Single], Single)
            | (Op::ToWhole(_), [Single], Integer)
            | (Op::ToSingle(_) | Op::Drawn, [Integer], Single)
            | (Op::Draw, [], Integer)
            | (Op::Check(_) | Op::DeferredCheck(_), [Integer, Integer, Integer], Unit)
            | (Op::Clear, [], Unit)
            | (Op::Scratch(_), [], Address)
            | (Op::ReadText, [Address], Text)
            | (Op::WriteText, [Address, Text], Text)
            | (Op::Join, [Address, Text, Text], Text)
            | (Op::Length | Op::FirstCode, [Text], Integer)
            | (Op::Character, [Integer], Text)
            | (Op::Slice, [Text, Integer, Integer], Text) => true,
            _ => false,
        }
    }

    fn types(&self, values: &[Value]) -> Vec<Type> {
        values.iter().map(|&value| self.function.type_of(value)).collect()
    }
}

fn require(holds: bool, problem: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(problem()) }
}
