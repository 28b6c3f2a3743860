//! Takes RND's numbers without a call in loops, and does `INT(K*RND(1)+C)` in integers.

use crate::analysis::Definitions;
use crate::graph::{Cfg, Loops};
use crate::{Arithmetic, Function, Instruction, Module, Op, Size, Type, Value};
use basicc_runtime::dialects::microsoft::functions::RND;
use rustc_hash::FxHashMap;

/// The greatest constant that [`Op::Pick`] is given.
const GREATEST: f64 = 65_536.0;

pub(super) fn run(module: &mut Module) {
    let function = &mut module.functions[0];
    if !function.instructions().any(|it| it.op == Op::Call(&RND)) {
        return;
    }
    let cfg = Cfg::of(function);
    let loops = Loops::busy(function, &cfg);
    let mut drawer = Drawer { definitions: Definitions::of(function), draws: FxHashMap::default() };
    for &block in cfg.order.iter().filter(|&&block| loops.depth(block) > 0) {
        let mut code = Vec::new();
        for mut instruction in std::mem::take(&mut function[block].instructions) {
            drawer.rewrite(function, &mut instruction, &mut code);
            code.push(instruction);
        }
        function[block].instructions = code;
    }
}

struct Drawer {
    definitions: Definitions,
    /// The [`Op::Draw`] behind each of RND's results.
    draws: FxHashMap<Value, Value>,
}

impl Drawer {
    /// Adds to `code` whatever must come before the instruction.
    fn rewrite(
        &mut self,
        function: &mut Function,
        instruction: &mut Instruction,
        code: &mut Vec<Instruction>,
    ) {
        match (instruction.op, &instruction.operands[..]) {
            (Op::Call(routine), &[argument])
                if *routine == RND && self.number(argument).is_some_and(|it| it > 0.0) =>
            {
                let draw = function.append(code, Op::Draw, &[], Type::Integer);
                self.draws.insert(instruction.result, draw);
                (instruction.op, instruction.operands) = (Op::Drawn, [draw][..].into());
            }
            (Op::ToWhole(Size::Small), &[number]) => {
                let sum = self
                    .terms(number, Arithmetic::Add)
                    .find_map(|(product, offset)| Some((product, self.small_constant(offset)?)));
                let (product, offset) = sum.unwrap_or((number, 0));
                let mut integer = |it| function.append(code, Op::integer(it), &[], Type::Integer);
                let factors =
                    self.terms(product, Arithmetic::Multiply).find_map(|(random, count)| {
                        let draw = *self.draws.get(&random)?;
                        match self.definitions.get(count)? {
                            (Op::ToSingle(Size::Small), &[count]) => Some((draw, count)),
                            _ => Some((draw, integer(self.small_constant(count)?))),
                        }
                    });
                if let Some((draw, count)) = factors {
                    let operands = [draw, count, integer(offset)];
                    (instruction.op, instruction.operands) = (Op::Pick, operands[..].into());
                }
            }
            _ => {}
        }
    }

    /// The operands of `value` both ways round, if `arithmetic` gives it.
    fn terms(&self, value: Value, arithmetic: Arithmetic) -> impl Iterator<Item = (Value, Value)> {
        let terms = match self.definitions.get(value) {
            Some((Op::Float(found, _), &[a, b])) if found == arithmetic => Some([(a, b), (b, a)]),
            _ => None,
        };
        terms.into_iter().flatten()
    }

    fn number(&self, single: Value) -> Option<f64> {
        self.definitions.constant(single).map(f64::from_bits)
    }

    fn small_constant(&self, single: Value) -> Option<i64> {
        let is_small = |it: &f64| it.floor() == *it && (0.0..=GREATEST).contains(it);
        self.number(single).filter(is_small).map(|it| it as i64)
    }
}
