//! Turns machine code back into Intel's mnemonics.

use crate::Memory;
use crate::instructions::{INSTRUCTIONS, Instruction, Operand, length};
use alloc::format;
use alloc::string::{String, ToString};

/// The instruction at `address` as the assembler would take it, and its length in bytes.
/// An undocumented opcode is shown as the instruction that it acts like, after a `*`.
pub fn disassemble(memory: &Memory, address: u16) -> (String, u16) {
    disassemble_with(memory, address, hexadecimal)
}

/// As [`disassemble`], with each number written by `number`, which is told its hexadecimal width.
pub(crate) fn disassemble_with(
    memory: &Memory,
    address: u16,
    number: fn(u16, usize) -> String,
) -> (String, u16) {
    let opcode = memory.read(address);
    let (mark, &(mnemonic, _, operands)) = match find(opcode) {
        Some(instruction) => ("", instruction),
        None => ("*", find(documented_twin(opcode)).expect("the twin is in the table")),
    };
    let after = address.wrapping_add(1);
    let mut text = format!("{mark}{mnemonic}");
    for (&operand, separator) in operands.iter().zip([' ', ',']) {
        let field = opcode & operand.mask();
        text.push(separator);
        text += &match operand {
            Operand::Field { names, shift } => names[usize::from(field >> shift)].to_string(),
            Operand::Restart => (field >> 3).to_string(),
            Operand::Byte => number(memory.read(after).into(), 2),
            Operand::Word => number(memory.read_word(after), 4),
        };
    }
    (text, length(operands))
}

fn find(opcode: u8) -> Option<&'static Instruction> {
    INSTRUCTIONS.iter().find(|(_, base, operands)| {
        operands.iter().fold(opcode, |rest, operand| rest & !operand.mask()) == *base
    })
}

fn documented_twin(opcode: u8) -> u8 {
    match opcode & 7 {
        0 => 0o000,
        1 => 0o311,
        3 => 0o303,
        _ => 0o315,
    }
}

/// A hexadecimal number, which must start with a digit so as not to be a name.
fn hexadecimal(value: u16, width: usize) -> String {
    let digits = format!("{value:0width$X}H");
    if digits.starts_with(char::is_alphabetic) { format!("0{digits}") } else { digits }
}
