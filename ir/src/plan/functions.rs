//! Which user functions call which.

use basicc_program::{Expr, ExprKind, Program};

/// For each function, the number of nodes in its body with every call inlined. That saturates for
/// a function that is recursive, or that calls one.
pub(super) fn inlined_sizes(program: &Program) -> Vec<usize> {
    let mut sizes = vec![usize::MAX; program.functions.len()];
    // Each round settles one more level of calls; deeper ones are not worth inlining.
    for _ in 0..8 {
        for (index, function) in program.functions.iter().enumerate() {
            let mut size = 0_usize;
            function.body.walk(&mut |expr| {
                size = size.saturating_add(called(expr).map_or(1, |callee| sizes[callee]));
            });
            sizes[index] = size;
        }
    }
    sizes
}

/// The index of the function that `expr` itself invokes.
pub(super) fn called(expr: &Expr) -> Option<usize> {
    match expr.kind {
        ExprKind::Invoke(function) => Some(function.index()),
        _ => None,
    }
}
