//! Macros, repetitions and their limits.

use crate::assembler::bytes;
use crate::bench::{fuzz, mutate};
use basicc_altair::assembler::{Syntax, assemble, assemble_as, listing};

/// Each fault's line and message.
fn faults(source: &str) -> Vec<String> {
    let source = source.replace('|', "\n").into_bytes();
    let faults = assemble(&source, 0).unwrap_err();
    faults
        .iter()
        .map(|fault| format!("{}: {}", fault.line_number(&source), fault.message))
        .collect()
}

#[test]
fn arguments_are_text() {
    assert_eq!(
        bytes("TWO MACRO A1,A2|DB A1*2|DB A2+0|ENDM|TWO 1+2 , <3,4>|X TWO X"),
        [5, 3, 4, 6, 0]
    );
    assert_eq!(bytes("SAY MACRO T|DB T|ENDM|SAY 'a,b;' ; remark|SAY %'A'+1|SAY 2>1"), b"a,b;B\xFF");
    assert_eq!(
        bytes("Q MACRO P|DB 'P &P P&s &P$'|ENDM|Q <a!>>|Q %2*5"),
        b"P a> P&s a>$P 10 P&s 10$"
    );
    assert_eq!(bytes("GO MACRO IF1|L&IF1: J&IF1 L&IF1|ENDM|GO Z|GO NC"), bytes("JZ $|JNC $"));
}

#[test]
fn locals_are_new_each_time_and_may_refer_forward() {
    let source = "SKIP MACRO| LOCAL OVER| JMP OVER| DB 9|OVER: ENDM| SKIP| SKIP|OVER: DB OVER";
    assert_eq!(bytes(source), [0xC3, 4, 0, 9, 0xC3, 8, 0, 9, 8]);
    assert_eq!(bytes("REPT 2|LOCAL HERE|HERE: DB HERE|ENDM"), [0, 1]);
}

#[test]
fn repetitions() {
    assert_eq!(bytes("N SET 0|T: REPT COUNT|DB T+N*N|N SET N+1|ENDM|COUNT EQU 4"), [0, 1, 4, 9]);
    assert_eq!(
        bytes(
            "IRP X,<1,,<2,3>>|DB X+0|ENDM|IRP X,<>|DB 9|ENDM|REPT 0|DB 8|ENDM|IRPC X,<>|DB 7|ENDM"
        ),
        [1, 0, 2, 3, 9]
    );
    assert_eq!(
        bytes("IRPC X,12|IRPC Y,<a b>|DB X,'&Y'|ENDM|ENDM"),
        b"\x01a\x01 \x01b\x02a\x02 \x02b"
    );
    assert_eq!(bytes("REPT 2|DB 1|REPT 9|DB 2|IF 1|EXITM|ENDIF|ENDM|ENDM"), [1, 2, 1, 2]);
}

#[test]
fn irpc_takes_a_bracket_that_came_as_an_argument() {
    assert_eq!(bytes("K MACRO S|IRPC C,<S>|DB '&C'|ENDM|ENDM|K <!<=>|K <!>>"), b"<=>");
}

#[test]
fn what_is_meant_for_either_pass_is_assembled() {
    assert_eq!(bytes(" IF1|N EQU 4| ENDIF| IF2| .PRINTX /DONE/| DB N| ENDIF"), [4]);
}

#[test]
fn macros_call_and_define_macros() {
    assert_eq!(bytes("DOWN MACRO N|IF N = 0|EXITM|ENDIF|DB N|DOWN %N-1|ENDM|DOWN 3"), [3, 2, 1]);
    assert_eq!(bytes("ONCE MACRO|DB 1|ONCE MACRO|DB 2|ENDM|ENDM|ONCE|ONCE"), [1, 2]);
    assert_eq!(bytes("NEW MACRO N,V|PUT&N MACRO|DB V|ENDM|ENDM|NEW A,7|PUTA"), [7]);
    assert_eq!(bytes("IF 0|M1 MACRO|DB 1|ENDM|ELSE|M1 MACRO|DB 2|END|ENDM|ENDIF|M1|DB 3"), [2]);
}

#[test]
fn tests_of_names_and_arguments() {
    assert_eq!(bytes("IFNDEF X|X EQU 5|ENDIF|IFDEF X|DB X|ENDIF|IFDEF Y|DB 6|ENDIF|Y:"), [5]);
    let source =
        "T MACRO P|IFB <P>|DB 1|ENDIF|IF NOT NUL P|DB 2|ENDIF|IFIDN <P>,<x>|DB 3|ENDIF|ENDM";
    assert_eq!(bytes(&format!("{source}|T|T x|T <y,z>|IFF 0|DB 4|ENDIF")), [1, 2, 3, 2, 4]);
}

#[test]
fn a_fault_names_the_call_and_the_line_of_the_body() {
    assert_eq!(
        faults("PUT MACRO V|REPT 50| DB  V ; it|ENDM|ENDM|PUT 1|PUT 300"),
        ["7: 300 does not fit in a byte, in `DB 300` from line 3"]
    );
    assert_eq!(faults("NOP|M1 MACRO|JMP LATER|LATER:"), ["2: this has no ENDM"]);
    assert_eq!(faults("IF $ LT 2| ERROR 'too short'|ENDIF"), ["2: too short"]);
    for (source, fault) in [
        (" ENDM", "ENDM has no MACRO, REPT, IRP or IRPC"),
        (" EXITM", "EXITM is not in a macro"),
        (" MACRO| wrong| ENDM", "MACRO needs a name before it"),
        (" IRP X,<1| ENDM", "this bracket is not closed"),
        (" EXTRN X", "EXTRN needs a linker, and basicc has none"),
    ] {
        assert_eq!(faults(source), [format!("1: {fault}")]);
    }
}

#[test]
fn runaways_are_stopped() {
    assert_eq!(
        faults("R MACRO|R|R|ENDM|R|DB X"),
        ["5: macros are nested more than 1000 deep here"]
    );
    for (source, line) in [
        ("R MACRO P|R P&P&P&P|ENDM|R x", 4),
        ("REPT -1|REPT -1|ENDM|ENDM", 1),
        ("REPT -1|ORG 0|DS -1,0|ENDM", 3),
    ] {
        assert_eq!(faults(source), [format!("{line}: the source expands past 4 MiB here")]);
    }
}

#[test]
fn a_listing_shows_what_was_expanded() {
    let source = b"TWICE MACRO X\n REPT 2\n DB X\n ENDM\n ENDM\n TWICE 7";
    let text = listing(&assemble(source, 0).unwrap(), source);
    let expansion = "0000                     TWICE 7\n0000 07               +  DB 7\n0001 07  ";
    assert!(text.contains(expansion), "{text}");
}

#[test]
fn fuzz_macros() {
    #[rustfmt::skip]
    const LINES: &[&str] = &[
        "M1 MACRO P,Q", "M2 MACRO Q", "P&1 MACRO P", " REPT 3", " REPT N", " IRP P,<1,<Q,N>,%N>", " IRPC Q,<P'&>",
        " ENDM", " ENDM", " ENDM", "L: ENDM", " EXITM", " LOCAL L,N", " M1 Q,<P,P>", " M2 %N+1", "L M2 ENDM", " M1 M,2",
        " P&Q", " P Q", "N SET N+1", "N SET 2", " IF N LT 4", " IF NUL P", " IFDEF L", " IFIDN <P>,<Q>", " ELSE",
        " ENDIF", " DB '&P&Q$',N", "L: DW L,'AB',$", " DS N,1", " .PHASE -N", " .DEPHASE", "10 NOP! DB -1/N ;! RET",
    ];
    fuzz(|random| {
        let lines: Vec<_> =
            (0..random.usize(8..24)).map(|_| LINES[random.usize(..LINES.len())]).collect();
        let opened = lines
            .iter()
            .filter(|line| ["MACRO", "REPT", "IRP"].iter().any(|word| line.contains(word)));
        let closed = lines.iter().filter(|line| line.ends_with("ENDM"));
        let endings = "\n ENDM".repeat(opened.count().saturating_sub(closed.count()));
        let mut source =
            format!("N SET 1\n{}{endings}\n M1 1,2\n M2 3", lines.join("\n")).into_bytes();
        if random.bool() {
            source = mutate(random, &source);
        }
        let syntax = [None, Some(Syntax::Cpm)][random.usize(..2)];
        let diagnostics = assemble_as(&source, random.u16(..), syntax).map_or_else(
            |faults| faults,
            |assembly| {
                assert!(listing(&assembly, &source).ends_with('\n'));
                assembly.warnings
            },
        );
        assert!(diagnostics.iter().all(|diagnostic| source.get(diagnostic.span.clone()).is_some()));
    });
}
