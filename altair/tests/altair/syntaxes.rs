//! CP/M's syntax, with the bytes that Digital Research's ASM and MAC give.

use basicc_altair::assembler::{Assembly, Syntax, assemble_as};

fn assembly(source: &str, syntax: Option<Syntax>) -> Assembly {
    assemble_as(source.replace('|', "\n").as_bytes(), 0, syntax).unwrap()
}

#[test]
fn where_the_syntaxes_differ_there_is_a_warning_unless_one_is_chosen() {
    for (source, standard, cpm) in [
        ("IF 2|DB 1|ENDIF|DB 3", &[1, 3][..], &[3][..]),
        ("DW 'AB'", b"BA", b"AB"),
        ("DW -4/2", &[0xFE, 0x7F], &[0xFE, 0xFF]),
        ("DB -1 SHR 8", &[0xFF], &[0]),
        ("DB HIGH 1234H+1", &[0x13], &[0x12]),
        ("DB $,$", &[0, 0], &[0, 1]),
        ("NOP ; it's idle! RET", &[0], &[0, 0xC9]),
    ] {
        for (syntax, bytes) in
            [(None, standard), (Some(Syntax::Standard), standard), (Some(Syntax::Cpm), cpm)]
        {
            let assembly = assembly(source, syntax);
            assert_eq!(assembly.image.to_binary(), bytes, "{source}");
            assert_eq!(assembly.warnings.len(), syntax.is_none().into(), "{source}");
        }
    }
}

#[test]
fn where_they_agree_there_is_none() {
    let source =
        "IF NOT 0|DB 'AB',-1,4/2|DW 'AA',-2*3 ; careful! call this first!|ENDIF|IF 0|DW 'AB'|ENDIF";
    assert_eq!(assembly(source, None).warnings, []);
}

#[test]
fn what_only_cpm_takes_says_so() {
    for (source, bytes) in [
        ("DW 5/0,5 MOD 0", &[0xFF, 0xFF, 5, 0][..]),
        ("NOP! DB '!'!L: DB L", &[0, b'!', 2]),
        ("10 NOP|0020 L1: DB L1|30 L2 DB L2|40 * remark|50", &[0, 1, 2]),
        ("R EQU D|MOV R,R+1|PUSH 6|DB A", &[0x53, 0xF5, 7]),
    ] {
        assert_eq!(assembly(source, Some(Syntax::Cpm)).image.to_binary(), bytes, "{source}");
        let faults = assemble_as(source.replace('|', "\n").as_bytes(), 0, None).unwrap_err();
        assert!(faults[0].hint.as_ref().unwrap().contains("--syntax cpm"), "{source}");
    }
}

#[test]
fn arguments_are_as_for_mac() {
    let source = "SAY MACRO P|IF 1|DB 'P&.'|ENDM|SAY x^,|IRPC C,<>|DB NUL C|ENDM";
    assert_eq!(assembly(source, Some(Syntax::Cpm)).image.to_binary(), b"X,.\xFF");
}

#[test]
fn a_lone_word_is_a_label_with_a_warning() {
    let assembly = assembly("NOP| RETT|DB RETT", Some(Syntax::Cpm));
    assert_eq!((assembly.image.to_binary(), assembly.warnings.len()), (vec![0, 1], 1));
}
