//! The text form, which `--emit ir` prints.

use crate::{Edge, Function, Instruction, Module, Op, Proved, Size, Terminator, Type, Value};
use basicc_runtime::{Error, Stop};
use std::fmt::{self, Debug, Display, Formatter};

impl Display for Module {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut used = vec![false; self.globals.len()];
        for instruction in self.functions.iter().flat_map(Function::instructions) {
            if let Op::Load(id) | Op::Store(id) | Op::TextGlobal(id) = instruction.op {
                used[id.index()] = true;
            }
        }
        for (global, _) in self.globals.iter().zip(used).filter(|(_, used)| *used) {
            writeln!(out, "global {}: {}", global.name, global.ty)?;
        }
        for array in &self.arrays {
            let length = array.length.map_or("?".into(), |length| length.to_string());
            writeln!(out, "array {}: {} x {length}, {} wide", array.name, array.ty, array.width)?;
        }
        self.functions.iter().try_for_each(|function| Printer::new(self, function).function(out))
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&words(self))
    }
}

/// Prints one function. Constants appear where they are used, and the other values are numbered
/// in order of appearance, so that a change shows only where it is made.
struct Printer<'a> {
    module: &'a Module,
    function: &'a Function,
    names: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(module: &'a Module, function: &'a Function) -> Self {
        let mut names = vec!["?".to_string(); function.types.len()];
        let mut numbers = (0..).map(|number| Value::at(number).to_string());
        for block in &function.blocks {
            let results = block.instructions.iter().map(|it| (it.result, Some(it.op)));
            for (value, op) in block.parameters.iter().map(|&it| (it, None)).chain(results) {
                names[value.index()] = match (op, function.type_of(value)) {
                    (Some(Op::Constant(bits)), Type::Integer) => (bits as i64).to_string(),
                    (Some(Op::Constant(bits)), Type::Single) => {
                        format!("{:?}", f64::from_bits(bits))
                    }
                    (Some(Op::Constant(bits)), _) => format!("{bits:#x}"),
                    (Some(Op::Literal(index)), _) => {
                        format!("\"{}\"", module.literals[index as usize].escape_ascii())
                    }
                    (_, Type::Unit) => continue,
                    _ => numbers.next().unwrap_or_default(),
                };
            }
        }
        Self { module, function, names }
    }

    fn function(&self, out: &mut Formatter) -> fmt::Result {
        writeln!(out, "\nfunction {} -> {}", self.function.name, self.function.result)?;
        for id in self.function.block_ids() {
            let block = &self.function[id];
            let parameters: Vec<_> = block.parameters.iter().map(|&it| self.typed(it)).collect();
            let heat =
                if block.heat == 1 { String::new() } else { format!(" heat {}", block.heat) };
            writeln!(out, "{id}{}:{heat}", bracketed(&parameters))?;
            let mut line = None;
            for instruction in &block.instructions {
                if !matches!(instruction.op, Op::Constant(_) | Op::Literal(_)) {
                    self.row(out, &self.instruction(instruction), instruction.position, &mut line)?;
                }
            }
            let (text, position) = self.terminator(&block.terminator);
            self.row(out, &text, position, &mut line)?;
        }
        Ok(())
    }

    /// Prints a row, with its BASIC line number if that has changed.
    fn row(
        &self,
        out: &mut Formatter,
        text: &str,
        position: Option<u32>,
        current: &mut Option<u32>,
    ) -> fmt::Result {
        match position.and_then(|position| self.module.image.line_at(position)) {
            Some(line) if current.replace(line.number) != Some(line.number) => {
                writeln!(out, "    {text:55} ; {}", line.number)
            }
            _ => writeln!(out, "    {text}"),
        }
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let text = [self.op(instruction.op), self.list(&instruction.operands).join(", ")].join(" ");
        match self.function.type_of(instruction.result) {
            Type::Unit => text.trim_end().into(),
            _ => format!("{} = {}", self.typed(instruction.result), text.trim_end()),
        }
    }

    fn op(&self, op: Op) -> String {
        let Module { globals, arrays, functions, .. } = self.module;
        let name = words(&op);
        let detail = match op {
            Op::Machine(operation) => return words(&operation),
            Op::Float(arithmetic, guards) => {
                let flags = [
                    (guards.rounding, ".round"),
                    (guards.cancellation, ".cancel"),
                    (guards.range, ".range"),
                ];
                return format!("{name}.{}{}", words(&arithmetic), chosen(&flags));
            }
            Op::Whole(arithmetic, proved) => {
                return format!("{name}.{}{}", words(&arithmetic), proofs(proved));
            }
            Op::Fraction(proved) => return name + &proofs(proved),
            Op::ToWhole(Size::Small) | Op::ToSingle(Size::Small) | Op::Untag(_, Size::Small) => {
                return name + ".small";
            }
            Op::Inline(format, operation, _) => {
                return format!("{}.{}", words(&format), words(&operation));
            }
            Op::Tagged(tagged) => return format!("{name}.{}", words(&tagged.operation)),
            Op::Lookup(table) => {
                let last = table.first + table.entries(self.module).len() as i32 - 1;
                format!("{} to {last}", table.first)
            }
            Op::Compare(relation) => return format!("{name}.{}", words(&relation)),
            Op::Check(error) | Op::DeferredCheck(error) => error_name(error),
            Op::Load(id) | Op::Store(id) | Op::TextGlobal(id) => globals[id.index()].name.clone(),
            Op::FixedArray(id)
            | Op::Allocate(id)
            | Op::Release(id)
            | Op::LoadElement(id)
            | Op::StoreElement(id)
            | Op::TextElement(id) => arrays[id.index()].name.clone(),
            Op::Scratch(index) => index.to_string(),
            Op::Call(routine)
            | Op::Pure(routine)
            | Op::Recall(routine, _)
            | Op::Foresee(routine, _)
            | Op::Foreseen(routine, _) => routine.name.into(),
            Op::Invoke(id) => functions[id.index()].name.clone(),
            _ => return name,
        };
        format!("{name}[{detail}]")
    }

    fn terminator(&self, terminator: &Terminator) -> (String, Option<u32>) {
        if let Terminator::Stop(stop, position) = *terminator {
            let why = if let Stop::Error(error) = stop { error_name(error) } else { words(&stop) };
            return (format!("stop[{why}]"), position);
        }
        let mut operands = self.list(terminator.operand().as_slice());
        operands.extend(terminator.edges().iter().map(|edge| self.edge(edge)));
        (format!("{} {}", words(terminator), operands.join(", ")), None)
    }

    fn edge(&self, edge: &Edge) -> String {
        format!("{}{}", edge.target, bracketed(&self.list(&edge.arguments)))
    }

    fn list(&self, values: &[Value]) -> Vec<String> {
        values.iter().map(|value| self.names[value.index()].clone()).collect()
    }

    fn typed(&self, value: Value) -> String {
        format!("{}: {}", self.names[value.index()], self.function.type_of(value))
    }
}

/// The name of an enum's variant, in lower case with underscores.
fn words(variant: &impl Debug) -> String {
    let mut words = String::new();
    for letter in format!("{variant:?}").chars().take_while(char::is_ascii_alphanumeric) {
        if letter.is_ascii_uppercase() && !words.is_empty() {
            words.push('_');
        }
        words.push(letter.to_ascii_lowercase());
    }
    words
}

fn error_name(Error(number): Error) -> String {
    format!("error {number}")
}

fn proofs(Proved { fits, nonnegative, harmless }: Proved) -> String {
    chosen(&[(fits, ".fits"), (nonnegative, ".nonnegative"), (harmless && !fits, ".harmless")])
}

fn chosen(flags: &[(bool, &str)]) -> String {
    flags.iter().filter(|(set, _)| *set).map(|(_, name)| *name).collect()
}

fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}
