//! Strings. A text is a [`View`]: an address above eight bits of length.

use super::Lowering;
use super::values::Lowered;
use crate::unit::Callee;
use basicc_ir::{self as ir, Op, Relation};
use basicc_runtime::Text;
use basicc_runtime::native::{Frame, View, helpers};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

const LENGTH_MASK: i64 = (1 << View::LENGTH_BITS) - 1;

impl Lowering<'_, '_> {
    pub(super) fn text_operation(&mut self, op: Op, operands: &[ir::Value]) -> Value {
        if op == Op::ReadText {
            let (base, offset) = self.address(operands[0]);
            let length = self.builder.ins().uload8(I64, MemFlagsData::trusted(), base, offset);
            let start = self.builder.ins().iadd_imm_s(base, i64::from(offset) + Text::BYTES as i64);
            let empty = self.builder.ins().ishl_imm_u(start, View::LENGTH_BITS);
            return self.builder.ins().bor(empty, length);
        }
        let operands: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        let result = match (op, &operands[..]) {
            (Op::WriteText, _) => self.call(Callee::Helper(&helpers::WRITE_TEXT), &operands),
            (Op::Join, _) => self.call_located(Callee::Helper(&helpers::JOIN), &operands),
            (Op::Length, &[text]) => Some(self.builder.ins().band_imm_u(text, LENGTH_MASK)),
            (Op::FirstCode, &[text]) => {
                let start = self.builder.ins().ushr_imm_u(text, View::LENGTH_BITS);
                Some(self.builder.ins().uload8(I64, MemFlagsData::trusted(), start, 0))
            }
            (Op::Character, &[code]) => {
                let (literals, one) = (self.literals(), self.integer(1));
                let code = self.builder.ins().band_imm_u(code, i64::from(u8::MAX));
                Some(self.part(literals, code, one))
            }
            (Op::Slice, &[text, skip, count]) => {
                let empty = self.builder.ins().band_imm_s(text, !LENGTH_MASK);
                Some(self.part(empty, skip, count))
            }
            _ => None,
        };
        result.expect("the verifier has checked the operands")
    }

    pub(super) fn compare_texts(
        &mut self,
        relation: Relation,
        a: ir::Value,
        b: ir::Value,
    ) -> Value {
        if let (Relation::Equal | Relation::NotEqual, Lowered::Constant(Op::Literal(index))) =
            (relation, self.values[b.index()])
            && let literal @ ([] | [_]) = &self.unit.source.literals[index as usize][..]
        {
            return self.compare_with_short(relation, a, literal.first().copied());
        }
        let texts = [a, b].map(|text| self.value(text));
        let order = self.call(Callee::Helper(&helpers::COMPARE_TEXT), &texts);
        let zero = self.integer(0);
        self.compare_numbers(relation, order.expect("comparing has a result"), zero)
    }

    pub(super) fn literal(&mut self, index: usize) -> Value {
        let (offset, length) =
            (self.unit.layout.literals[index], self.unit.source.literals[index].len());
        let literals = self.literals();
        self.builder.ins().iadd_imm_u(literals, (offset << View::LENGTH_BITS | length) as i64)
    }

    /// Whether a text is, or is not, one given character or empty.
    fn compare_with_short(
        &mut self,
        relation: Relation,
        text: ir::Value,
        character: Option<u8>,
    ) -> Value {
        let (text, zero) = (self.value(text), self.integer(0));
        let length = self.builder.ins().band_imm_u(text, LENGTH_MASK);
        let Some(character) = character else {
            return self.compare_numbers(relation, length, zero);
        };
        // An empty text may have no byte at its address, but the frame always has.
        let (start, frame) = (self.builder.ins().ushr_imm_u(text, View::LENGTH_BITS), self.frame());
        let readable = self.builder.ins().select(length, start, frame);
        let first = self.builder.ins().uload8(I64, MemFlagsData::trusted(), readable, 0);
        let shifted = self.builder.ins().ishl_imm_u(first, View::LENGTH_BITS);
        let found = self.builder.ins().bor(shifted, length);
        let wanted = self.integer(i64::from(character) << View::LENGTH_BITS | 1);
        self.compare_numbers(relation, found, wanted)
    }

    /// The empty view of the start of the string constants.
    fn literals(&mut self) -> Value {
        self.load(I64, (self.frame(), Frame::LITERALS), 8)
    }

    /// The view of `count` bytes, `skip` bytes on from an empty view.
    fn part(&mut self, empty: Value, skip: Value, count: Value) -> Value {
        let skip = self.builder.ins().ishl_imm_u(skip, View::LENGTH_BITS);
        let start = self.builder.ins().iadd(empty, skip);
        self.builder.ins().iadd(start, count)
    }
}
