//! The processor, against the rules of Intel's programming manual.

use crate::bench::{Script, fuzz, machine};
use basicc_altair::cpu::{Cpu, flag};
use basicc_altair::{Machine, Memory, Stop};

fn after(source: &str) -> Cpu {
    let (machine, stop) = Script::default().run(&format!("{source}|HLT"));
    assert!(matches!(stop, Stop::Halted(_)));
    machine.cpu
}

/// The result and flags of an accumulator operation, worked out digit by digit.
fn expected(operation: u8, a: u8, b: u8, carry: u8) -> (u8, u8) {
    let (x, y) = (i32::from(a), i32::from(b));
    let c = if matches!(operation, 1 | 3) { i32::from(carry) } else { 0 };
    let (whole, auxiliary) = match operation {
        0 | 1 => (x + y + c, x % 16 + y % 16 + c > 15),
        2 | 3 | 7 => (x - y - c, x % 16 - y % 16 - c >= 0),
        4 => (x & y, (x | y) & 8 != 0),
        5 => (x ^ y, false),
        _ => (x | y, false),
    };
    let result = whole as u8;
    let flags = [
        (flag::SIGN, result > 127),
        (flag::ZERO, result == 0),
        (flag::AUXILIARY_CARRY, auxiliary),
        (flag::PARITY, result.count_ones().is_multiple_of(2)),
        (flag::CARRY, !(0..256).contains(&whole)),
    ];
    let flags = flags.iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag).sum();
    (if operation == 7 { a } else { result }, flags)
}

#[test]
fn every_accumulator_operation_on_every_pair() {
    let mut memory = Memory::new(2);
    for operation in 0..8 {
        for [a, b] in (0..=u16::MAX).map(u16::to_be_bytes) {
            for carry in 0..2 {
                memory.install(0, &[0o306 | operation << 3, b]);
                let mut cpu = Cpu { a, flags: carry, ..Cpu::default() };
                cpu.run(&mut memory, 1);
                let wanted = expected(operation, a, b, carry);
                assert_eq!((cpu.a, cpu.flags), wanted, "{operation} {a} {b} {carry}");
            }
        }
    }
}

#[test]
fn daa_makes_every_decimal_sum_right() {
    let packed = |number: u8| number / 10 * 16 + number % 10;
    let mut memory = Memory::new(0);
    for (a, b) in (0..100).flat_map(|a| (0..100).map(move |b| (a, b))) {
        memory.install(0, &[0o306, packed(b), 0o047]);
        let mut cpu = Cpu { a: packed(a), ..Cpu::default() };
        cpu.run(&mut memory, 2);
        assert_eq!((cpu.a, cpu.flags & flag::CARRY), (packed((a + b) % 100), (a + b) / 100));
    }
}

#[test]
fn one_operand_instructions() {
    for (source, a, flags) in [
        ("MVI A,81H|RLC", 0x03, 0x01),
        ("MVI A,81H|RRC", 0xC0, 0x01),
        ("MVI A,81H|RAL", 0x02, 0x01),
        ("STC|MVI A,2|RAR", 0x81, 0x00),
        ("STC|CMC|CMA", 0xFF, 0x00),
        ("MVI A,9BH|DAA", 0x01, 0x11),
        ("STC|MVI A,255|INR A", 0x00, 0x55),
        ("DCR A", 0xFF, 0x84),
        ("MVI A,2|DCR A", 0x01, 0x10),
        ("LXI H,-1|LXI B,1|DAD B|MOV A,H", 0x00, 0x01),
    ] {
        let cpu = after(source);
        assert_eq!((cpu.a, cpu.flags), (a, flags), "{source}");
    }
}

#[test]
fn moves_loads_and_exchanges() {
    let cpu =
        after("MVI B,1|MOV C,B|INR C|MOV D,C|INR D|MOV E,D|INR E|MOV H,E|MOV L,B|MOV M,D|MOV A,M");
    assert_eq!((cpu.bc, cpu.de, cpu.hl, cpu.a), (0x0102, 0x0304, 0x0401, 3));
    let cpu = after("LXI H,1234H|SHLD 200|LDA 201|LXI D,202|STAX D|LHLD 201|XCHG|DCX H|INX B");
    assert_eq!((cpu.de, cpu.hl, cpu.bc), (0x1212, 201, 1));
    let cpu = after("LXI H,500|SPHL|LXI B,7|PUSH B|XTHL|POP D");
    assert_eq!((cpu.hl, cpu.de, cpu.sp), (7, 500, 500));
}

#[test]
fn the_flag_byte_has_fixed_bits() {
    assert_eq!(after("LXI B,-1|PUSH B|POP PSW|PUSH PSW|POP B").bc, 0xFFD7);
    assert_eq!(after("PUSH PSW|POP B").bc, 0x0002);
}

#[test]
fn every_condition_of_jumps_calls_and_returns() {
    let flags = [flag::ZERO, flag::CARRY, flag::PARITY, flag::SIGN];
    for (index, condition) in ["NZ", "Z", "NC", "C", "PO", "PE", "P", "M"].iter().enumerate() {
        // The instruction, and its address after, stack pointer after and cycles, skipped or taken.
        for (form, skipped, taken) in [
            ("J# 99", (3, 0, 10), (99, 0, 10)),
            ("C# 99", (3, 0, 11), (99, 0xFFFE, 17)),
            ("R#|DB 0", (1, 0, 5), (0xC0 + 8 * index as u16, 2, 11)),
        ] {
            for is_set in [false, true] {
                let Machine { mut cpu, mut memory, .. } = machine(&form.replace('#', condition));
                cpu.flags = if is_set { flags[index / 2] } else { !flags[index / 2] };
                cpu.run(&mut memory, 1);
                let wanted = if is_set == (index % 2 == 1) { taken } else { skipped };
                assert_eq!((cpu.pc, cpu.sp, cpu.cycles), wanted, "{form} {condition}");
            }
        }
    }
}

#[test]
fn cycle_counts() {
    for (cycles, instructions) in [
        (4, "NOP|ADD B|CMP A|RLC|DAA|XCHG|DI|EI"),
        (5, "MOV A,B|INR C|DCR A|INX H|DCX SP|PCHL|SPHL"),
        (7, "MOV M,A|MOV B,M|MVI A,0|ADD M|ADI 0|LDAX B|STAX D|HLT"),
        (10, "LXI H,0|DAD B|INR M|DCR M|MVI M,0|POP B|POP PSW|RET|JMP 0|IN 0|OUT 0"),
        (11, "PUSH H|PUSH PSW|RST 1"),
        (13, "LDA 0|STA 0"),
        (16, "LHLD 0|SHLD 0"),
        (17, "CALL 0"),
        (18, "XTHL"),
    ] {
        for instruction in instructions.split('|') {
            let Machine { mut cpu, mut memory, .. } = machine(instruction);
            cpu.run(&mut memory, 1);
            assert_eq!((cpu.cycles, cpu.instructions), (cycles, 1), "{instruction}");
        }
    }
}

#[test]
fn undocumented_opcodes_act_like_their_twins() {
    let nops = (1..8).map(|middle| (middle * 8, 0));
    let calls = [0xDD, 0xED, 0xFD].map(|opcode| (opcode, 0xCD));
    for (opcode, twin) in nops.chain(calls).chain([(0xCB, 0xC3), (0xD9, 0xC9)]) {
        let [actual, wanted] = [opcode, twin].map(|opcode| {
            let Machine { mut cpu, mut memory, .. } = machine(&format!("DB {opcode},1,2,3"));
            cpu.sp = 2;
            cpu.run(&mut memory, 1);
            cpu
        });
        assert_eq!(actual, wanted, "{opcode:02X}");
    }
}

#[test]
fn absent_memory_reads_255_and_holds_rom() {
    let mut memory = Memory::new(256);
    memory.write_word(255, 0x0102);
    assert_eq!(memory.read_word(255), 0xFF02);
    memory.install(256, &[7]);
    memory.write(256, 8);
    assert_eq!(memory.read(256), 7);
}

#[test]
fn fuzz_random_code() {
    fuzz(|random| {
        let mut machine = Machine::new(random.usize(..=Memory::SIZE));
        let code: Vec<u8> = (0..600).map(|_| random.u8(..)).collect();
        machine.memory.install(0xFF00, &code);
        machine.run(&mut Script { cycle_limit: Some(10_000), ..Script::typing("KEYS") });
        assert!(machine.cpu.cycles >= 4 * machine.cpu.instructions);
    });
}
