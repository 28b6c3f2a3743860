//! Each pass, with the text form before and after it. `cargo insta review` accepts changes.

use basicc_frontend::{Dialect, source};
use basicc_ir::{Level, Module, build, passes, verify};

fn built(dialect: &str, text: &str, level: Level) -> Module {
    let dialect = Dialect::named(dialect).unwrap();
    let listing = source::split("test.bas", text.as_bytes(), dialect).listing;
    let module = build(&(dialect.parse)(&listing), level);
    verify(&module).unwrap();
    module
}

/// The program, and its text form around the first run of the pass that changes it.
fn around(name: &str, text: &str) -> String {
    let mut module = built("altair-8k", text, Level::Full);
    for pass in passes::pipeline(Level::Full) {
        let before = module.to_string();
        pass.run(&mut module);
        if pass.name == name && module.to_string() != before {
            return format!("{text}\n\n--- before {name} ---\n{before}\n--- after ---\n{module}");
        }
    }
    panic!("{name} changes nothing");
}

/// The program, and its text form after all the passes.
fn optimised(dialect: &str, text: &str) -> String {
    let mut module = built(dialect, text, Level::Full);
    passes::pipeline(Level::Full).iter().for_each(|pass| pass.run(&mut module));
    format!("{text}\n\n{module}")
}

macro_rules! snapshots {
    ($($test:ident: $text:expr;)*) => {$(
        #[test]
        fn $test() {
            insta::assert_snapshot!(stringify!($test), $text, "");
        }
    )*};
}

snapshots! {
    tidy_joins_and_drops_blocks: around("tidy", "10 GOTO 30\n20 PRINT 1\n30 A=1:GOTO 40\n40 PRINT A");
    promote_lifts_variables: around("promote", "10 FOR I=1 TO 9:S=S+I:NEXT:PRINT S");
    parameters_drops_what_a_loop_leaves_alone: around("parameters", "10 A=RND(1):FOR I=1 TO 9:PRINT A:NEXT");
    simplify_folds_in_the_originals_arithmetic: around("simplify", "10 A=RND(1):PRINT 1/3*3;A*A;A*A");
    floors_follows_an_equality: around("floors", "10 Q=RND(1)*9:IF Q=INT(Q) THEN PRINT Q");
    forward_reuses_an_element: around("forward", "10 A(3)=RND(1):B=A(3)+A(3):PRINT B");
    dead_stores_drops_what_is_never_read: around("dead_stores", "10 FOR I=1 TO 9:A=RND(1):PRINT 2:NEXT");
    specialise_narrows_counters_and_arrays: around("specialise", "10 DIM A(2000):FOR I=1 TO 9:A(I)=I*I:NEXT");
    specialise_drops_guards: around("specialise", "10 A=ABS(SIN(RND(1))):PRINT A+2.5;A/4");
    specialise_defers_a_check: around("specialise", "10 A(LOG(RND(1)))=5");
    specialise_tests_a_remainder: around("specialise", "10 N=INT(RND(1)*99):IF N/7=INT(N/7) THEN PRINT");
    fuse_leaves_the_test_to_a_check: around("fuse", "10 I=INT(TAN(RND(1))):A(I+1)=5");
    hoist_moves_a_conversion_and_a_check:
        around("hoist", "10 N=TAN(RND(1)):FOR I=1 TO N:PRINT N AND I:NEXT");
    unroll_passes_a_result_out_of_each_copy:
        around("unroll", "10 FOR I=1 TO 9:S=S OR I:NEXT:PRINT S");
    dead_code_drops_an_unused_counter: around("dead_code", "10 FOR I=1 TO 9:F=1-F:NEXT");
    isolate_passes_a_single_through_memory:
        around("isolate", "10 X=RND(1):FOR I=1 TO 9:X=X*X:NEXT:PRINT X");
    heat_counts_loops: around("heat", "10 FOR I=1 TO 9:FOR J=1 TO 9:PRINT:NEXT J,I");

    a_loop_left_early_needs_no_stack:
        optimised("altair-8k", "10 FOR I=1 TO 3:FOR J=1 TO 9:IF J>I THEN 30\n20 NEXT J\n30 NEXT I");
    a_shared_next_searches_the_stack:
        optimised("altair-8k", "10 IF RND(1)<.5 THEN FOR I=1 TO 3:GOTO 30\n20 FOR I=9 TO 7 STEP -1\n30 NEXT I");
    a_recursive_loop_keeps_a_limit_for_each_depth:
        optimised("altair-8k", "10 FOR I=1 TO RND(1)*3:IF RND(1)<.5 THEN GOSUB 10\n20 NEXT:RETURN");
    a_loop_has_a_copy_that_resume_cannot_enter: optimised(
        "altair-extended",
        "10 DIM A(99):ON ERROR GOTO 30\n20 FOR I=1 TO 99:A(I)=I:NEXT:END\n30 RESUME NEXT"
    );
    tracing_that_is_off_costs_a_loop_nothing:
        optimised("altair-extended", "10 FOR I=1 TO 99\n20 S=S+I:NEXT:PRINT S:TRON\n30 END");
    small_subroutines_and_functions_are_inlined:
        optimised("altair-8k", "10 DEF FNS(X)=X*X:FOR I=1 TO 9:GOSUB 20:NEXT:END\n20 PRINT FNS(I):RETURN");
    a_recursive_subroutine_switches_on_return:
        optimised("altair-8k", "10 GOSUB 20:END\n20 IF RND(1)<.5 THEN GOSUB 20:PRINT\n30 RETURN");
    strings_are_views: optimised("altair-8k", "10 A$=\"AB\":B$=B$+MID$(A$,2,1):PRINT ASC(B$)");
    a_trap_keeps_memory_up_to_date:
        optimised("altair-extended", "10 ON ERROR GOTO 30\n20 A=1:A=A/RND(1):END\n30 PRINT A");
    a_remainder_without_signs_is_unsigned:
        optimised("altair-extended", "10 A%=RND(1)*99:PRINT A% MOD 7;(A%-50) MOD 7");
    a_function_of_a_counter_is_a_table:
        optimised("altair-8k", "10 FOR B=0 TO 9:PRINT INT(2^B+.5):NEXT");
    a_function_in_a_loop_has_a_cache: optimised("altair-8k", "10 X=SQR(X+2):PRINT X:GOTO 10");
    a_function_of_a_step_is_foreseen:
        optimised("altair-8k", "10 FOR X=1 TO 9 STEP .01:PRINT LOG(2*X):NEXT");
    a_function_whose_arguments_come_round_again_is_not_foreseen:
        optimised("altair-8k", "10 FOR X=1 TO 9 STEP .1:PRINT LOG(X):NEXT:GOTO 10");
    letters_are_picked_in_integers: optimised("altair-8k", "10 PRINT CHR$(RND(1)*26+65);RND(1):GOTO 10");
    a_product_past_the_exact_range_stays_a_single:
        optimised("altair-8k", "10 S=S*25173+1:S=S-INT(S/65536)*65536:PRINT S:GOTO 10");
    doubles_are_done_in_line: optimised("altair-extended", "10 X#=X#*X#+.1:PRINT X#:GOTO 10");
    microworlds_whole_numbers_are_tagged:
        optimised("microworld", "10 FOR I=1 TO 9:S=S*I+1:X=X+.5:NEXT I:PRINT S,X");
    scelbals_area_is_an_array:
        optimised("scelbal", "10 DIM A(99)\n20 FOR I=1 TO 99\n30 A(I)=I\n40 NEXT I\n50 PRINT A(7)");
    tiny_counts_in_machine_integers: optimised("tiny", "10 FOR I=1 TO 9;S=S+I;NEXT I;PRINT S");
}

#[test]
fn the_verifier_refuses_a_use_before_its_definition() {
    let mut module = built("altair-8k", "10 PRINT RND(1)", Level::None);
    module.functions[0].blocks.iter_mut().for_each(|block| block.instructions.reverse());
    assert!(verify(&module).unwrap_err().to_string().contains("is used where it may be undefined"));
}

#[test]
fn the_verifier_refuses_a_wrong_type() {
    let mut module = built("altair-8k", "10 A=1", Level::None);
    module.globals[0].ty = basicc_ir::Type::Integer;
    assert!(verify(&module).unwrap_err().to_string().contains("mistyped"));
}

#[test]
fn an_erase_that_cannot_be_reached_still_makes_its_array_movable() {
    let text = "10 DIM A(5):GOSUB 20:ERASE A\n20 GOSUB 20:RETURN";
    assert_eq!(built("altair-extended", text, Level::Full).arrays[0].length, None);
}
