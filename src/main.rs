//! The basicc command.

use basicc_runtime::console::INTERRUPTED_STATUS;
use basicc_runtime::os::signals;
use std::process::ExitCode;

fn main() -> ExitCode {
    signals::catch();
    let status = basicc::on_large_stack(basicc::command::main);
    if status == INTERRUPTED_STATUS.into() {
        signals::end_by_ctrl_c();
    }
    status
}
