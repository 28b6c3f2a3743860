//! Removes the instructions and block parameters on which no effect, error or branch depends.

use super::rename::retain_parameters;
use crate::{Function, Module, Value};
use smallvec::SmallVec;

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        let needed = needed_values(function);
        for block in &mut function.blocks {
            block.instructions.retain(|instruction| needed[instruction.result.index()]);
        }
        retain_parameters(function, |parameter| needed[parameter.index()]);
    }
}

fn needed_values(function: &Function) -> Vec<bool> {
    let mut sources = vec![SmallVec::<[Value; 4]>::new(); function.types.len()];
    let mut pending = Vec::new();
    for block in &function.blocks {
        for instruction in &block.instructions {
            sources[instruction.result.index()] = instruction.operands.clone();
            if instruction.op.writes() || instruction.op.can_fail() {
                pending.push(instruction.result);
            }
        }
        pending.extend(block.terminator.operand());
        for edge in block.terminator.edges() {
            for (parameter, &argument) in
                function[edge.target].parameters.iter().zip(&edge.arguments)
            {
                sources[parameter.index()].push(argument);
            }
        }
    }
    let mut needed = vec![false; function.types.len()];
    while let Some(value) = pending.pop() {
        if !std::mem::replace(&mut needed[value.index()], true) {
            pending.extend(&sources[value.index()]);
        }
    }
    needed
}
