//! LIST as a statement of a program.

use crate::console::Closed;
use crate::{Runtime, routines};
use basicc_numbers::mbf::Version;

/// The name of the resource that holds the program as LIST shows it, with a line feed after each line.
pub const RESOURCE: &str = "list";

routines! {
    /// Lists `count` lines after skipping some. Each starts by ending the terminal's line, but in
    /// BASIC-80 ends by doing so.
    pub LIST = list(skipped: i32, count: i32) -> ();
}

fn list(runtime: &mut Runtime, skipped: i32, count: i32) -> Result<(), Closed> {
    let lines = runtime.image.resource(RESOURCE).split(|&byte| byte == b'\n');
    for line in lines.skip(skipped as usize).take(count as usize) {
        let is_later = runtime.dialect.version == Version::Basic80;
        if !is_later {
            runtime.console.new_line()?;
        }
        for piece in line.split(|&byte| is_later && byte == super::LINE_FEED) {
            runtime.console.print(piece)?;
            if is_later {
                runtime.console.new_line()?;
            }
        }
    }
    Ok(())
}
