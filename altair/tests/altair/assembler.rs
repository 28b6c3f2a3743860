//! The assembler and the disassembler.

use crate::bench::{fuzz, mutate};
use basicc_altair::Memory;
use basicc_altair::assembler::{assemble, basic_loader, listing};
use basicc_altair::disassembler::disassemble;

const SAMPLE: &str = "\
; A greeting.
PORT\tEQU\t1
\tORG\t7FFCH
start:\tlxi\th,TEXT+(2*0)
\tOUT\tPORT
TEXT\tDB\t'It''s',0
\tEND\tSTART
";

fn bytes(source: &str) -> Vec<u8> {
    assemble(source.replace('|', "\r\n").as_bytes(), 0).unwrap().image.to_binary()
}

#[test]
fn every_opcode_survives_disassembly_and_assembly() {
    let mut memory = Memory::new(3);
    let mut undocumented = 0;
    for opcode in 0..=255 {
        let code = [opcode, 0xAB, 0xCD];
        memory.install(0, &code);
        match disassemble(&memory, 0) {
            (text, _) if text.starts_with('*') => undocumented += 1,
            (text, length) => assert_eq!(bytes(&text), code[..length.into()], "{text}"),
        }
    }
    assert_eq!(undocumented, 12);
}

#[test]
fn expressions() {
    for (expression, value) in [
        ("2+3*4-1", 13),
        ("(2+3)*-4", 0xFFEC),
        ("0FFH+17Q+17O+101B+10D+0x10+0b11+0BH", 330),
        ("1111$0000B", 0xF0),
        ("'AB'", 0x4142),
        ("HIGH 1234H + LOW 1234H", 0x46),
        ("NOT 0 AND 1 SHL 4 OR 7 MOD 4 XOR 1", 0x12),
        ("256 SHR 4 + 1 SHL 99", 16),
        ("$+7/2", 3),
    ] {
        assert_eq!(bytes(&format!("DW {expression}")), u16::to_le_bytes(value), "{expression}");
    }
}

#[test]
fn directives_and_forward_references() {
    assert_eq!(bytes("X EQU Y+1|Y EQU LAST|DB X|DS N|LAST: DB -1|N EQU 2"), [4, 0, 0, 255]);
    assert_eq!(bytes("N SET 1|DB N|N SET N+1|DB N|END|anything"), [1, 2]);
    assert_eq!(bytes("ORG 5|ALONE|DB ALONE,';'|ORG 3|DB 9 ; remark"), [9, 0, 5, b';']);
    assert_eq!(bytes("OUT EQU 1|OUT OUT|SUB: CALL SUB"), [0xD3, 1, 0xCD, 2, 0]);
}

#[test]
fn each_fault_is_pointed_at() {
    for (source, culprit, message, hint) in [
        (
            " MVO A,B",
            "MVO",
            "`MVO` is not an 8080 instruction or a directive",
            "did you mean `MOV`?",
        ),
        ("LOOP: JMP LOP", "LOP", "`LOP` is not defined", "did you mean `LOOP`?"),
        ("MVI A,FFH", "FFH", "`FFH` is not defined", "a number starts with a digit: write 0FFH"),
        ("MVI A,200+100", "200+100", "300 does not fit in a byte", "LOW and HIGH"),
        ("PUSH SP", "SP", "expected a register", "one of B, D, H, PSW"),
        ("DW 65536", "65536", "this is not a number from 0 to 65535", "hexadecimal"),
        ("MOV A", "MOV", "MOV takes two operands", ""),
        ("MOV M,M", "MOV", "the 8080 cannot move from memory to memory", ""),
        ("RST 8", "8", "RST takes a number from 0 to 7", ""),
        ("A1: NOP\nA1: NOP", "A1", "`A1` is already defined", ""),
        ("X EQU X", "X", "`X` is not defined", ""),
        ("DB 1/0", "/", "division by zero", ""),
        ("DB (1", "(", "this bracket is not closed", ""),
        ("DB 1,", "1,", "an operand is missing", ""),
        ("DB 'A", "'A", "this string has no closing quote", ""),
        ("DB é", "é", "this character has no meaning here", "a comment"),
        ("ORG 0FFFFH\nDW 0", "DW 0", "this goes past the top of memory", ""),
        ("DS N\nL:\nN EQU 1-L", "", "the symbols change on every pass", "look for"),
    ] {
        let faults = assemble(source.as_bytes(), 0).unwrap_err();
        let [fault] = &faults[..] else { panic!("{source}: {faults:?}") };
        assert_eq!((&source[fault.span.clone()], &fault.message[..]), (culprit, message));
        assert!(fault.hint.clone().unwrap_or_default().starts_with(hint), "{fault:?}");
    }
}

#[test]
fn all_faults_are_reported_together() {
    let source = format!("MOV\rNOP\rDB {}1", "(".repeat(100_000));
    let faults = assemble(source.as_bytes(), 0).unwrap_err();
    let lines: Vec<_> = faults.iter().map(|fault| fault.line_number(source.as_bytes())).collect();
    assert_eq!(lines, [1, 3]);
}

#[test]
fn a_listing_and_a_loader() {
    let assembly = assemble(SAMPLE.as_bytes(), 0).unwrap();
    let text = listing(&assembly, SAMPLE.as_bytes());
    assert!(text.contains("8001 49 74 27 73        TEXT\tDB\t'It''s',0\n     00\n"), "{text}");
    assert!(text.ends_with("\n0001 PORT\n7FFC START\n8001 TEXT\n"), "{text}");
    assert_eq!(
        basic_loader(&assembly.image, 100, 5).unwrap(),
        "100 FOR I=32764 TO 32767: READ B: POKE I,B: NEXT I\n105 DATA 33,1,128,211\n\
         110 FOR I=-32768 TO -32763: READ B: POKE I,B: NEXT I\n115 DATA 1,73,116,39,115,0\n"
    );
    assert_eq!(basic_loader(&assembly.image, 65520, 5), None);
}

#[test]
fn fuzz_assembly_source() {
    fuzz(|random| {
        let source = mutate(random, SAMPLE.as_bytes());
        match assemble(&source, random.u16(..)) {
            Ok(assembly) => assert!(listing(&assembly, &source).ends_with('\n')),
            Err(faults) => assert!(faults.iter().all(|fault| fault.span.end <= source.len())),
        }
    });
}
