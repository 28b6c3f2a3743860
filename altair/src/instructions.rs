//! The 8080's mnemonics and operands, for both the assembler and the disassembler.

use Operand::{Byte, Field, Word};

/// Something written after a mnemonic.
#[derive(Clone, Copy)]
pub(crate) enum Operand {
    /// One of `names`, whose position among them is put `shift` bits up in the opcode.
    Field { names: &'static [&'static str], shift: u8 },
    /// RST's number, from 0 to 7, which is the opcode's middle octal digit.
    Restart,
    /// The byte after the opcode.
    Byte,
    /// The two bytes after the opcode.
    Word,
}

impl Operand {
    /// The bits of the opcode that this operand takes.
    pub(crate) fn mask(self) -> u8 {
        match self {
            Field { names, shift } => (names.len() as u8 - 1) << shift,
            Self::Restart => 0o070,
            Byte | Word => 0,
        }
    }

    /// How many bytes it adds after the opcode.
    pub(crate) fn size(self) -> u16 {
        match self {
            Field { .. } | Self::Restart => 0,
            Byte => 1,
            Word => 2,
        }
    }
}

/// A mnemonic, its opcode when every field is zero, and its operands.
pub(crate) type Instruction = (&'static str, u8, &'static [Operand]);

pub(crate) const REGISTERS: &[&str] = &["B", "C", "D", "E", "H", "L", "M", "A"];
const SOURCE: Operand = Field { names: REGISTERS, shift: 0 };
const TARGET: Operand = Field { names: REGISTERS, shift: 3 };
const PAIR: Operand = Field { names: &["B", "D", "H", "SP"], shift: 4 };
const STACKED: Operand = Field { names: &["B", "D", "H", "PSW"], shift: 4 };
const POINTER: Operand = Field { names: &["B", "D"], shift: 4 };

/// The opcode of HLT, which MOV M,M would otherwise have.
pub const HLT: u8 = 0o166;

/// Every documented instruction. HLT comes before MOV, so that it is found first.
#[rustfmt::skip]
pub(crate) static INSTRUCTIONS: &[Instruction] = &[
    ("NOP", 0o000, &[]), ("HLT", HLT, &[]), ("DI", 0o363, &[]), ("EI", 0o373, &[]),
    ("IN", 0o333, &[Byte]), ("OUT", 0o323, &[Byte]),

    ("MOV", 0o100, &[TARGET, SOURCE]), ("MVI", 0o006, &[TARGET, Byte]), ("LXI", 0o001, &[PAIR, Word]),
    ("STAX", 0o002, &[POINTER]), ("LDAX", 0o012, &[POINTER]),
    ("SHLD", 0o042, &[Word]), ("LHLD", 0o052, &[Word]), ("STA", 0o062, &[Word]), ("LDA", 0o072, &[Word]),
    ("PUSH", 0o305, &[STACKED]), ("POP", 0o301, &[STACKED]),
    ("XTHL", 0o343, &[]), ("XCHG", 0o353, &[]), ("SPHL", 0o371, &[]),

    ("INR", 0o004, &[TARGET]), ("DCR", 0o005, &[TARGET]),
    ("INX", 0o003, &[PAIR]), ("DCX", 0o013, &[PAIR]), ("DAD", 0o011, &[PAIR]),
    ("RLC", 0o007, &[]), ("RRC", 0o017, &[]), ("RAL", 0o027, &[]), ("RAR", 0o037, &[]),
    ("DAA", 0o047, &[]), ("CMA", 0o057, &[]), ("STC", 0o067, &[]), ("CMC", 0o077, &[]),
    ("ADD", 0o200, &[SOURCE]), ("ADC", 0o210, &[SOURCE]), ("SUB", 0o220, &[SOURCE]), ("SBB", 0o230, &[SOURCE]),
    ("ANA", 0o240, &[SOURCE]), ("XRA", 0o250, &[SOURCE]), ("ORA", 0o260, &[SOURCE]), ("CMP", 0o270, &[SOURCE]),
    ("ADI", 0o306, &[Byte]), ("ACI", 0o316, &[Byte]), ("SUI", 0o326, &[Byte]), ("SBI", 0o336, &[Byte]),
    ("ANI", 0o346, &[Byte]), ("XRI", 0o356, &[Byte]), ("ORI", 0o366, &[Byte]), ("CPI", 0o376, &[Byte]),

    ("JMP", 0o303, &[Word]), ("CALL", 0o315, &[Word]), ("RET", 0o311, &[]),
    ("PCHL", 0o351, &[]), ("RST", 0o307, &[Operand::Restart]),
    ("JNZ", 0o302, &[Word]), ("JZ", 0o312, &[Word]), ("JNC", 0o322, &[Word]), ("JC", 0o332, &[Word]),
    ("JPO", 0o342, &[Word]), ("JPE", 0o352, &[Word]), ("JP", 0o362, &[Word]), ("JM", 0o372, &[Word]),
    ("CNZ", 0o304, &[Word]), ("CZ", 0o314, &[Word]), ("CNC", 0o324, &[Word]), ("CC", 0o334, &[Word]),
    ("CPO", 0o344, &[Word]), ("CPE", 0o354, &[Word]), ("CP", 0o364, &[Word]), ("CM", 0o374, &[Word]),
    ("RNZ", 0o300, &[]), ("RZ", 0o310, &[]), ("RNC", 0o320, &[]), ("RC", 0o330, &[]),
    ("RPO", 0o340, &[]), ("RPE", 0o350, &[]), ("RP", 0o360, &[]), ("RM", 0o370, &[]),
];

/// The instruction that has this mnemonic, in capitals.
pub(crate) fn find(mnemonic: &str) -> Option<&'static Instruction> {
    INSTRUCTIONS.iter().find(|instruction| instruction.0 == mnemonic)
}

/// The length in bytes of an instruction with these operands.
pub(crate) fn length(operands: &[Operand]) -> u16 {
    1 + operands.iter().map(|operand| operand.size()).sum::<u16>()
}
