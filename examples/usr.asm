; USR(N) is the number of one bits in N. For usr.bas:
;
;       basicc run usr.bas --load usr.asm

GETARG  EQU     4               ; holds the address of the routine that puts the argument in DE
PUTRES  EQU     6               ; and of the one that returns A (high) and B (low)

        ORG     7000H
BITS:   CALL    FETCH
        XCHG
        MVI     B,0
SHIFT:  DAD     H
        JNC     MORE
        INR     B
MORE:   MOV     A,H
        ORA     L
        JNZ     SHIFT
        LHLD    PUTRES          ; A is zero by now
        PCHL

FETCH:  LHLD    GETARG
        PCHL
