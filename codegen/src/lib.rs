//! Turns basicc's SSA form into machine code with Cranelift.
