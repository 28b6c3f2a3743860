; Just enough of CP/M for programs that only print, such as the 8080 diagnostics:
;
;       basicc boot cpm.asm --load TST8080.COM@100H

CONSOLE EQU     1               ; the 88-SIO's data port
PROGRAM EQU     100H

        ORG     0
        HLT                     ; a program ends by jumping here
        ORG     5
        JMP     BDOS            ; the word at 6 is also the top of a program's memory

        ORG     0FE00H
BDOS:   MOV     A,C
        CPI     9
        JZ      STRING
        CPI     2               ; print the character in E
        RNZ
        MOV     A,E
        OUT     CONSOLE
        RET

STRING: LDAX    D               ; print from DE up to a dollar sign
        CPI     '$'
        RZ
        OUT     CONSOLE
        INX     D
        JMP     STRING

START:  LXI     SP,0
        LXI     H,0
        PUSH    H               ; or it may end with RET
        JMP     PROGRAM
        END     START
