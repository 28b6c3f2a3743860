//! PEEK, POKE and READ in line, through the runtime's [`Windows`].

use super::memory::Address;
use super::values::Lowered;
use super::{Lowering, SlowPath};
use basicc_ir as ir;
use basicc_runtime::native::Windows;
use basicc_runtime::{Access, Routine, Type};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

/// An `f64`'s exponent field less a single's exponent byte.
const EXPONENT_OFFSET: i64 = 894;
/// The bits of a single's mantissa that are stored, and how many more an `f64` has.
const MANTISSA: i64 = (1 << 23) - 1;
const SPARE_BITS: i64 = 29;

impl Lowering<'_, '_> {
    /// A call of `routine`, which is only made if `access` cannot be.
    pub(super) fn through_window(
        &mut self,
        routine: &'static Routine,
        access: Access,
        operands: &[ir::Value],
    ) -> Lowered {
        let operands: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        let call = |it: &mut Self| {
            Vec::from_iter(it.enter_slow_path(SlowPath::Routine(routine), &operands))
        };
        let results = match access {
            Access::Peek(width) => {
                let (is_open, address) = self.in_memory(operands[0], width);
                self.provided(&[is_open], |it| vec![it.peek(address, width)], call)
            }
            Access::Poke(width) => {
                let (is_open, address) = self.in_memory(operands[0], width);
                self.provided(&[is_open], |it| it.poke(address, width, operands[1]), call)
            }
            Access::Read => vec![self.read(routine.result, call)],
            Access::BeginRead => {
                let [limit, unfinished] =
                    [Windows::STATEMENT_LIMIT, Windows::UNFINISHED].map(|it| self.window(it));
                let is_new = self.builder.ins().icmp_imm_s(IntCC::Equal, unfinished, 0);
                let begin = |it: &mut Self| {
                    let next = it.window(Windows::NEXT_ITEM);
                    let noted = it.builder.ins().iadd_imm_s(next, 1);
                    it.set_window(Windows::UNFINISHED, noted);
                    Vec::new()
                };
                self.provided(&[limit, is_new], begin, call)
            }
            Access::EndRead => self.end_read(),
            Access::Restore => {
                let limit = self.window(Windows::STATEMENT_LIMIT);
                let is_known = self.builder.ins().icmp(IntCC::UnsignedLessThan, operands[0], limit);
                let restore = |it: &mut Self| {
                    let entry = it.entry_of(Windows::FIRSTS, operands[0], 8);
                    let first = it.load(I64, (entry, 0), 8);
                    it.set_window(Windows::NEXT_ITEM, first);
                    it.end_read()
                };
                self.provided(&[is_known], restore, call)
            }
        };
        results.first().map_or(Lowered::Nothing, |&result| Lowered::Value(result))
    }

    /// Whether so many bytes at an emulated address are in the window, and if so where.
    fn in_memory(&mut self, address: Value, width: u8) -> (Value, Address) {
        let address = self.builder.ins().band_imm_u(address, i64::from(u16::MAX));
        let last = self.builder.ins().iadd_imm_s(address, i64::from(width) - 1);
        let limit = self.window(Windows::MEMORY_LIMIT);
        let is_open = self.builder.ins().icmp(IntCC::UnsignedLessThan, last, limit);
        let start = self.window(Windows::MEMORY);
        (is_open, (self.builder.ins().iadd(start, address), 0))
    }

    /// A number whose exponent byte is 0 is zero, whatever its other bytes.
    fn peek(&mut self, (address, offset): Address, width: u8) -> Value {
        let (make, flags) = (self.builder.ins(), unaligned());
        let bytes = match width {
            1 => return make.uload8(I64, flags, address, offset),
            2 => return make.sload16(I64, flags, address, offset),
            4 => make.uload32(flags, address, offset),
            _ => make.load(I64, flags, address, offset),
        };
        let exponent = self.builder.ins().ushr_imm_u(bytes, 8 * i64::from(width) - 8);
        if width == 8 {
            return self.builder.ins().select(exponent, bytes, exponent);
        }
        let field = self.builder.ins().iadd_imm_s(exponent, EXPONENT_OFFSET);
        let parts = [(bytes, MANTISSA, SPARE_BITS), (bytes, MANTISSA + 1, 40), (field, -1, 52)];
        let bits = self.assemble(parts);
        let bits = self.builder.ins().select(exponent, bits, exponent);
        self.single_with_bits(bits)
    }

    fn poke(&mut self, (address, offset): Address, width: u8, mut number: Value) -> Vec<Value> {
        if width == 4 {
            let bits = self.bits_of(number);
            let [mantissa, sign, field] =
                [SPARE_BITS, 63, 52].map(|by| self.builder.ins().ushr_imm_u(bits, by));
            let exponent = self.builder.ins().iadd_imm_s(field, -EXPONENT_OFFSET);
            let packed =
                self.assemble([(mantissa, MANTISSA, 0), (sign, -1, 23), (exponent, -1, 24)]);
            let size = self.builder.ins().ishl_imm_u(bits, 1);
            number = self.builder.ins().select(size, packed, size);
        }
        let (make, flags) = (self.builder.ins(), unaligned());
        match width {
            1 => make.istore8(flags, number, address, offset),
            2 => make.istore16(flags, number, address, offset),
            4 => make.istore32(flags, number, address, offset),
            _ => make.store(flags, number, address, offset),
        };
        Vec::new()
    }

    /// The union of some values, each masked and then shifted left.
    fn assemble(&mut self, parts: [(Value, i64, i64); 3]) -> Value {
        let [a, b, c] = parts.map(|(value, mask, by)| {
            let masked = self.builder.ins().band_imm_s(value, mask);
            self.builder.ins().ishl_imm_u(masked, by)
        });
        let both = self.builder.ins().bor(a, b);
        self.builder.ins().bor(both, c)
    }

    fn read(&mut self, ty: Type, call: impl Fn(&mut Self) -> Vec<Value>) -> Value {
        let [next, limit] = [Windows::NEXT_ITEM, Windows::ITEM_LIMIT].map(|it| self.window(it));
        let is_item = self.builder.ins().icmp(IntCC::UnsignedLessThan, next, limit);
        let take = |it: &mut Self| {
            let item = it.entry_of(Windows::ITEMS, next, Windows::ITEM_SIZE);
            let which = [Type::Integer, Type::Single].iter().position(|&it| it == ty).unwrap_or(2);
            let bits = it.load(I64, (item, 8 * which as i32), 8);
            let is_read = it.builder.ins().icmp_imm_s(IntCC::NotEqual, bits, Windows::UNREAD);
            let pass = |it: &mut Self| {
                let after = it.builder.ins().iadd_imm_s(next, 1);
                it.set_window(Windows::NEXT_ITEM, after);
                vec![if ty == Type::Single { it.single_with_bits(bits) } else { bits }]
            };
            it.provided(&[is_read], pass, &call)
        };
        self.provided(&[is_item], take, &call)[0]
    }

    /// While the window is shut, no READ is unfinished.
    fn end_read(&mut self) -> Vec<Value> {
        let none = self.integer(0);
        self.set_window(Windows::UNFINISHED, none);
        Vec::new()
    }

    /// The address of an entry in the table that the window points to.
    fn entry_of(&mut self, table: i32, index: Value, size: i64) -> Value {
        let (start, distance) = (self.window(table), self.builder.ins().imul_imm_u(index, size));
        self.builder.ins().iadd(start, distance)
    }

    fn window(&mut self, offset: i32) -> Value {
        self.load(I64, (self.frame(), offset), 8)
    }

    fn set_window(&mut self, offset: i32, value: Value) {
        self.store(value, (self.frame(), offset), 8);
    }
}

fn unaligned() -> MemFlagsData {
    MemFlagsData::new().with_notrap()
}
