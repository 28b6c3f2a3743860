; Counts the primes below 16384 with the sieve of Eratosthenes, 2000 times over:
;
;       basicc boot primes.asm
;
; It prints 1900. An Altair would take most of an hour; --clock 2 does too.

CONSOLE EQU     1
ROUNDS  EQU     2000
FLAGS   EQU     4000H           ; one byte a number, ending where bit 15 comes on

        LXI     SP,FLAGS
        LXI     H,ROUNDS
ROUND:  PUSH    H
        CALL    SIEVE
        POP     H
        DCX     H
        MOV     A,H
        ORA     L
        JNZ     ROUND
        MOV     H,B
        MOV     L,C
        CALL    NUMBER
        MVI     A,13
        OUT     CONSOLE
        MVI     A,10
        OUT     CONSOLE
        HLT

; Leaves the count in BC.
SIEVE:  LXI     H,FLAGS
CLEAR:  XRA     A
        MOV     M,A
        INX     H
        ORA     H
        JP      CLEAR
        LXI     B,0
        LXI     D,2
TRY:    LXI     H,FLAGS
        DAD     D
        XRA     A
        ORA     H
        RM
        MOV     A,M
        ORA     A
        JNZ     NEXT
        INX     B
STRIKE: MVI     M,1
        DAD     D
        MOV     A,H
        ORA     A
        JP      STRIKE
NEXT:   INX     D
        JMP     TRY

; Prints HL in decimal: first HL/10, unless that is zero, and then what is left.
NUMBER: LXI     B,-10
        LXI     D,-1
TENS:   DAD     B
        INX     D
        JC      TENS
        MOV     A,L
        ADI     10+'0'
        PUSH    PSW
        XCHG
        MOV     A,H
        ORA     L
        CNZ     NUMBER
        POP     PSW
        OUT     CONSOLE
        RET
