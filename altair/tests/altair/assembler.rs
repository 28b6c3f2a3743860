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
\tIF\tPORT GT 0
\tOUT\tPORT
\tELSE
\tDC\t'?'
\tENDIF
TEXT\tDB\t'It''s',0
\tEND\tSTART
";

pub fn bytes(source: &str) -> Vec<u8> {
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
        ("1+1 EQ 2 AND NOT 3 LT 2 AND 2 GE 2", 0xFFFF),
        ("JMP SHL 8 OR RET", 0xC3C9),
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
fn conditions_nest_and_leave_out_anything() {
    let source = "IF ON|X: DB 1| IF NOT ON|it's # wrong| IF NONE|ELSE|DB 2|ENDIF|ELSE|DB 3|ENDIF|\
                  ELSE|X: DB 4|END|ENDIF|DB X|ON EQU -1";
    assert_eq!(bytes(source), [1, 3, 0]);
}

#[test]
fn the_habits_of_other_assemblers_are_taken() {
    assert_eq!(bytes("TITLE Tom's new loader| .8080| PAGE 60|TITLE DC 'AB'|DB TITLE"), b"A\xC2\0");
    assert_eq!(bytes("PUSH A|POP A"), bytes("PUSH PSW|POP PSW"));
    assert_eq!(bytes("ORG 0FFFFH|DB 1|DS 128||END"), [1]);
}

#[test]
fn a_non_breaking_space_is_a_blank() {
    assert_eq!(bytes("GO:\u{A0}MVI\u{A0} A,1|\u{A0}\u{A0}JMP\u{A0}GO"), [0x3E, 1, 0xC3, 0, 0]);
}

#[test]
fn later_directives_may_still_be_labels() {
    let source = "NAME DB 1|ERROR|LOCAL MVI A,2| MACRO RET|ENDM|DEFB: DW NAME,ERROR,MACRO,ENDM|\
                  JMP MACRO|TITLE MACRO for an error|NUL EQU 7|DB NUL";
    assert_eq!(bytes(source), [1, 0x3E, 2, 0xC9, 0, 0, 1, 0, 3, 0, 4, 0, 0xC3, 3, 0, 7]);
    assert_eq!(bytes("NAME DEFB 1|IFDEF NAME|ERROR DEFW ERROR|ENDIF| NAME 'X'"), [1, 1, 0]);
}

#[test]
fn data_by_other_names_and_filled_room() {
    let source = "N DEFL 1|N ASET N+1| DEFB N| DEFM 'a'| DEFC 'a'| DEFW N| DEFS 1|X:: DS 2,'.'";
    assert_eq!(bytes(source), b"\x02a\xE1\x02\0\0..");
}

#[test]
fn a_symbol_may_stand_for_a_register() {
    let named = "COUNT EQU C|TOP EQU D|OTHER SET TOP|DCR COUNT|PUSH OTHER|INX HL|LDAX BC";
    assert_eq!(bytes(named), bytes("DCR C|PUSH D|INX H|LDAX B"));
    for mistake in ["N EQU 3\n MOV A,N", " MOV A,3", " MVI A,B", "R EQU C\n PUSH R", " MOV A,HL"] {
        assert!(assemble(mistake.as_bytes(), 0).is_err(), "{mistake}");
    }
}

#[test]
fn phased_code_is_stored_here_and_runs_there() {
    let source = "ORG 10H|.PHASE 4000H|LOOP: JMP LOOP|DW $|.DEPHASE|AFTER: DB AFTER";
    assert_eq!(bytes(source), [0xC3, 0, 0x40, 3, 0x40, 0x15]);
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
