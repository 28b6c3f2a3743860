//! The basicc command.

fn main() -> std::process::ExitCode {
    basicc::on_large_stack(basicc::command::main)
}
