//! Every public item of release 79e9845, by the path that it had. This must go on compiling.

#![allow(unused_imports, reason = "that they resolve is the test")]

const _: () = {
    use basicc::{
        Analysis, Emit, Failure, Mode, Settings, Strictness, analyse, build, execute,
        on_large_stack,
    };
};
const _: () = {
    use basicc::command::main;
};
const _: () = {
    use basicc::report::{Format, Report, Severity, render, show, show_error};
};
const _: () = {
    use basicc_altair::{Boards, Diagnostic, HLT, Host, Key, Machine, Memory, Poll, Stop};
};
const _: () = {
    use basicc_altair::assembler::{Assembly, assemble, basic_loader, listing, parse_number};
};
const _: () = {
    use basicc_altair::cpu::{Cpu, Event};
};
const _: () = {
    use basicc_altair::cpu::flag::{ALL, AUXILIARY_CARRY, CARRY, PARITY, SIGN, ZERO};
};
const _: () = {
    use basicc_altair::disassembler::disassemble;
};
const _: () = {
    use basicc_altair::hex::{read, write};
};
const _: () = {
    use basicc_altair::image::{Format, Image, Segment};
};
const _: () = {
    use basicc_altair::monitor::{Monitor, Operator};
};
const _: () = {
    use basicc_altair::tape::{
        ARRAY_HEADER, EXTENDED_MARKS, Found, Layout, PROGRAM_MARK, Program, programs,
    };
};
const _: () = {
    use basicc_codegen::{
        DebugSource, Error, Listing, Settings, Target, jit, link, listing, object,
    };
};
const _: () = {
    use basicc_frontend::{DIALECTS, Diagnostic, Dialect, ListedLine, Listing, Span};
};
const _: () = {
    use basicc_frontend::detect::{Reading, read};
};
const _: () = {
    use basicc_frontend::instrument::{Instruments, instrument};
};
const _: () = {
    use basicc_frontend::lints::lint;
};
const _: () = {
    use basicc_frontend::program::{
        ArrayId, Builder, DEFAULT_BOUND, Error, Expr, ExprKind, Fault, Function, FunctionId, Label,
        Loop, Operator, Place, Program, Relation, Statement, StatementKind, Stop, Symbol, Type,
        Value, VariableId,
    };
};
const _: () = {
    use basicc_frontend::prompt::{Command, Commands, Style, Subcommand};
};
const _: () = {
    use basicc_frontend::reach::certain_faults;
};
const _: () = {
    use basicc_frontend::renumber::rewrite;
};
const _: () = {
    use basicc_frontend::source::{
        Decoded, LARGEST_SOURCE, LONGEST_LINE, Split, Unreadable, decode, line_number_at,
        physical_lines, split,
    };
};
const _: () = {
    use basicc_frontend::tape::{Format, read, text};
};
const _: () = {
    use basicc_interpreter::{Entry, STACK_SIZE, Session, run};
};
const _: () = {
    use basicc_ir::{
        Arithmetic, Array, ArrayId, Block, BlockId, Edge, Function, FunctionId, Global, GlobalId,
        Guards, Instruction, Invalid, Level, Machine, Module, Op, Proved, Relation, Size,
        Terminator, Type, Value, WHOLE_LIMIT, WHOLE_MARK, build, compile, verify,
    };
};
const _: () = {
    use basicc_ir::passes::{Pass, pipeline};
};
const _: () = {
    use basicc_numbers::decimal::{Decimal, Error};
};
const _: () = {
    use basicc_numbers::float23::{Error, Float23, Generator};
};
const _: () = {
    use basicc_numbers::mbf::{Double, Error, Field, Number, Numeral, Random, Single, Version};
};
const _: () = {
    use basicc_numbers::mbf::exact::{add, divide, multiply};
};
const _: () = {
    use basicc_runtime::{
        Dialect, Error, Image, Line, Part, Parts, Random, Runtime, Stop, Text, Type, Value,
        dialect, routines,
    };
};
const _: () = {
    use basicc_runtime::chain::{SOURCE_EXTENSIONS, paths};
};
const _: () = {
    use basicc_runtime::console::{
        Closed, Console, CtrlC, INTERRUPTED_STATUS, LONGEST_REPLY, Reading, Terminal,
        UNLIMITED_WIDTH, is_interrupted, on_ctrl_c, take_interrupt,
    };
};
const _: () = {
    use basicc_runtime::dialects::altair_4k::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::altair_8k::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::altair_8k_3_2::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::altair_8k_mods::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::altair_extended::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::microworld::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::scelbal::DIALECT;
};
const _: () = {
    use basicc_runtime::dialects::tiny::DIALECT;
};
const _: () = {
    use basicc_runtime::extended::disk::{CHAIN, KILL, LIST, RENAME};
};
const _: () = {
    use basicc_runtime::extended::errors::{
        ARM, DISARM, ERL, ERR, HANDLER, RAISE, RESET, RESUME, RUN_OFF,
    };
};
const _: () = {
    use basicc_runtime::extended::files::{CLOSE, CLOSE_ALL, LOC, OPEN};
};
const _: () = {
    use basicc_runtime::extended::memory::{CLEAR, DESCRIPTOR, LOAD, LOAD_TEXT, STORE, STORE_TEXT};
};
const _: () = {
    use basicc_runtime::extended::numbers::{
        ABS, ADD, CARRY, COMPARE, DIVIDE, FIX, FIX_SINGLE, INPUT, INT, MULTIPLY, NARROW, NEGATE,
        READ, STR, SUBTRACT, VAL, WIDEN, WIDEN_SINGLE,
    };
};
const _: () = {
    use basicc_runtime::extended::output::{
        COMMA, NEW_LINE, NUMBER, PRINTER_COLUMN, SPACES, TAB, TEXT, TO_FILE, TO_PRINTER,
        TO_TERMINAL,
    };
};
const _: () = {
    use basicc_runtime::extended::records::{BEGIN_FIELDS, FIELD, FOLLOW, GET, LOF, PUT, SET};
};
const _: () = {
    use basicc_runtime::extended::sequential::{EOF, FROM_FILE, LINE, NUMBER, TEXT};
};
const _: () = {
    use basicc_runtime::extended::strings::{
        CVD, CVI, CVS, HEX, INSTR, MKD, MKI, MKS, OCT, OVERWRITE, REPEAT,
    };
};
const _: () = {
    use basicc_runtime::extended::terminal::{NUMBER, SET_TRACING, TEXT, TRACE, WIDTH};
};
const _: () = {
    use basicc_runtime::extended::using::{ADVANCE, BEGIN, FINISH, NUMBER, TEXT};
};
const _: () = {
    use basicc_runtime::limits::{
        ARRAY_ELEMENTS, FUNCTION_DEPTH, GOSUB_DEPTH, LOOP_DEPTH, element_weight,
    };
};
const _: () = {
    use basicc_runtime::machine::{
        Altair, BEGIN_ARRAY, BUILT_IN_RESOURCE, DEFINE_USR, FIND_ARRAY, Fault, Firmware, INP,
        LOAD_PROGRAM, LoadError, Loaded, OUT, PEEK, PLAY_DOUBLE, PLAY_INTEGER, PLAY_SINGLE, POKE,
        RECORD_DOUBLE, RECORD_INTEGER, RECORD_RESOURCE, RECORD_SINGLE, SAVE_PROGRAM, UDF, USR,
        USR_DOUBLE, USR_INTEGER, USR_SINGLE, USR_TEXT, USUAL_RAM, VERIFY_PROGRAM, WAIT, peek, poke,
        read_load,
    };
};
const _: () = {
    use basicc_runtime::microsoft::data::{
        NUMBER, RESOURCE, RESTORE, TEXT, WHOLE_NUMBER, is_whole,
    };
};
const _: () = {
    use basicc_runtime::microsoft::errors::{MISSING_OPERAND, UNDEFINED_VARIABLE};
};
const _: () = {
    use basicc_runtime::microsoft::formula::{
        ASK, FIRST_ARRAY, KEYWORDS, NEXT, RUN, SUPPLY, TAKE, name_code,
    };
};
const _: () = {
    use basicc_runtime::microsoft::functions::{
        ATN, COS, EXP, LOG, OVERWRITE, POWER, RND, SIN, SQR, STR, TAN, VAL,
    };
};
const _: () = {
    use basicc_runtime::microsoft::input::{ACCEPT, ASK, FINISH, IS_USED_UP, NUMBER, REST, TEXT};
};
const _: () = {
    use basicc_runtime::microsoft::list::{LIST, RESOURCE};
};
const _: () = {
    use basicc_runtime::microsoft::mods::{
        HEX, HEXV, INSTR, SET_COPYING, SET_TRACING, SET_WIDTH, TRACE_JUMP, TRACE_RETURN,
        TRACE_RETURNED, TRIM_LINES, UPPER,
    };
};
const _: () = {
    use basicc_runtime::microsoft::print::{
        COLUMN, COMMA, COMMA_FIXED, NEW_LINE, NUMBER, NUMBER_ANYWHERE, SPACES, TAB, TEXT, ZONE,
        fresh_line, numeral, text,
    };
};
const _: () = {
    use basicc_runtime::microworld::{EMPTY_STACK, NO_ROOM, announce, meaning};
};
const _: () = {
    use basicc_runtime::microworld::arithmetic::{
        ABSOLUTE, ADD, COMPARE, COSINE, DIVIDE, LOGARITHM, MULTIPLY, NEGATE, POWER_OF_TEN, SINE,
        SQUARE_ROOT, SUBTRACT, TO_INTEGER, TRUNCATE,
    };
};
const _: () = {
    use basicc_runtime::microworld::buffer::{
        APPEND, CHARACTER, CLEAR, CODE, CONTENTS, KEEP_FIRST, KEEP_FROM, KEEP_LAST, LENGTH, SPELL,
        TAB,
    };
};
const _: () = {
    use basicc_runtime::microworld::channels::{
        END_INPUT, NEW_LINE, NEXT_ZONE, PRINT, PROMPT, SELECT,
    };
};
const _: () = {
    use basicc_runtime::microworld::grammar::{FUNCTIONS, Name, Step, formula};
};
const _: () = {
    use basicc_runtime::microworld::items::{
        ASK, BEGIN_VALUE, DATA, INPUT_NUMBER, INPUT_TEXT, READ_NUMBER, READ_TEXT, RESTORE, RESUME,
        SUPPLY, VALUE,
    };
};
const _: () = {
    use basicc_runtime::microworld::memory::{CALL, PEEK, POKE, RANDOM};
};
const _: () = {
    use basicc_runtime::native::{Compiled, Entry, Frame, MAIN_SYMBOL, View};
};
const _: () = {
    use basicc_runtime::native::arithmetic::{ADD, ALL, DIVIDE, MULTIPLY, SUBTRACT};
};
const _: () = {
    use basicc_runtime::native::helpers::{
        ALL, ALLOCATE, CLEAR, COMPARE_TEXT, Helper, JOIN, RELEASE, STOP, WRITE_TEXT, stop_code,
    };
};
const _: () = {
    use basicc_runtime::native::loops::{
        ENTER, FIND, LEAVE, LEAVE_SUBROUTINE, LIMIT, RESET, STEP, encode,
    };
};
const _: () = {
    use basicc_runtime::observe::{PROFILE_LINE, PROFILE_TURN, SPEND, TRACE_LINE};
};
const _: () = {
    use basicc_runtime::options::{
        ABOUT, COMPILE_TIME_FLAGS, FLAGS, Flag, Load, Options, Usage, help, number,
    };
};
const _: () = {
    use basicc_runtime::os::{
        Descriptor, Error, File, Mode, is_symbolic_link, list_folder, now, occupy_standard_streams,
        read, read_from_terminal, remove, rename, replace_process, report, sleep,
    };
};
const _: () = {
    use basicc_runtime::routine::{Outcome, Parameter, Returned, Routine};
};
const _: () = {
    use basicc_runtime::scelbal::{
        ILLEGAL_NUMBER, MALFORMED_DIM, MALFORMED_FOR, MALFORMED_IF, MALFORMED_LET,
        MALFORMED_SUBSCRIPT, TOO_BIG, UNPAIRED_PARENTHESIS, UNPAIRED_QUOTE, announce, meaning,
    };
};
const _: () = {
    use basicc_runtime::scelbal::arithmetic::{
        ABSOLUTE, ADD, COMPARE, DIVIDE, FLOOR, MULTIPLY, POWER, RANDOM, SIGN, SQUARE_ROOT, SUBTRACT,
    };
};
const _: () = {
    use basicc_runtime::scelbal::arrays::{DIMENSION, LOAD, LOCATE, STORE};
};
const _: () = {
    use basicc_runtime::scelbal::terminal::{
        CHARACTER, INPUT_KEY, INPUT_NUMBER, NEW_LINE, NEXT_ZONE, PRINT_NUMBER, PRINT_TEXT, TAB,
    };
};
const _: () = {
    use basicc_runtime::stack::{LoopRules, LoopStack, Reentry};
};
const _: () = {
    use basicc_runtime::start::{
        FAILURE, SUCCESS, USAGE, begin, choose_capitals, conclude, explanation, main, wind_up,
    };
};
const _: () = {
    use basicc_runtime::tiny::{
        FIND_LINE, LAST_SUBSCRIPT, NEW_LINE, PRINT_NUMBER, PRINT_TEXT, RANDOM, announce, meaning,
    };
};
const _: () = {
    use basicc_runtime::tiny::grammar::{FUNCTIONS, Step, formula, keyword, subscript};
};
const _: () = {
    use basicc_runtime::tiny::reply::{ASK, FIRST_ELEMENT, IS_ACCEPTED, RESUME, SUPPLY, VALUE};
};
const _: () = {
    use basicc_runtime::untokenised::{
        Cursor, Formula, MOST_OPERANDS, Mistake, Orderings, check_operands, ordering,
    };
};
