//! The SSA form of basicc and its optimisation passes.
