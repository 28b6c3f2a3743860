//! The routines behind `--trace`, `--profile` and `--period-speed`.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use crate::console::{self, Closed, CtrlC};
use crate::{Part, Runtime, Stop, os, routines};

routines! {
    /// Shows on standard error the line that starts at this position.
    pub TRACE_LINE = trace_line(start: i32) -> ();
    /// Counts the line that starts at this position, and times it until the next.
    pub PROFILE_LINE = profile_line(start: i32) -> ();
    /// Lets Ctrl-C end a profiled loop that stays on one line.
    pub PROFILE_TURN = profile_turn() -> ();
    /// Lets this many microseconds pass.
    pub SPEND = spend(microseconds: i32) -> ();
}

fn trace_line(runtime: &mut Runtime, start: i32) -> Result<(), Closed> {
    runtime.console.flush()?;
    if let Some(line) = runtime.image.line_at(start as u32) {
        os::report(&format!("[{}]\n", String::from_utf8_lossy(runtime.image.text_of(line))));
    }
    Ok(())
}

fn profile_line(runtime: &mut Runtime, start: i32) -> Result<(), Closed> {
    let now = running_time(runtime);
    let profile = runtime.parts.get::<Profile>();
    if profile.current.is_none() {
        // The handler would exit without the report.
        console::on_ctrl_c(CtrlC::SetsFlag);
    }
    profile.charge(now);
    profile.current = Some((start as u32, now));
    profile.lines.entry(start as u32).or_default().count += 1;
    profile_turn(runtime)
}

fn profile_turn(_: &mut Runtime) -> Result<(), Closed> {
    if console::take_interrupt() { Err(Closed::Interrupted) } else { Ok(()) }
}

/// A clock that stands still while the program waits for input.
fn running_time(runtime: &Runtime) -> u64 {
    os::steady_time().saturating_sub(runtime.console.time_waited())
}

#[derive(Default)]
struct Profile {
    /// By where each line starts.
    lines: BTreeMap<u32, Cost>,
    /// The line in progress, and when it began.
    current: Option<(u32, u64)>,
}

#[derive(Default)]
struct Cost {
    count: u64,
    nanoseconds: u64,
}

impl Profile {
    fn charge(&mut self, now: u64) {
        if let Some((start, since)) = self.current.take() {
            self.lines.entry(start).or_default().nanoseconds += now.saturating_sub(since);
        }
    }
}

impl Part for Profile {
    fn finish(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        self.charge(running_time(runtime));
        let total = self.lines.values().map(|cost| cost.nanoseconds).sum::<u64>().max(1);
        let mut report = format!("\n{:>12} {:>6}  line\n", "count", "time");
        for &line in &runtime.image.lines {
            let figures = self.lines.get(&line.start).map(|cost| {
                let tenths = cost.nanoseconds * 1000 / total;
                format!("{:12} {:3}.{}%", cost.count, tenths / 10, tenths % 10)
            });
            let text = String::from_utf8_lossy(runtime.image.text_of(line));
            report += &format!("{:19}  {text}\n", figures.unwrap_or_default());
        }
        os::report(&report);
        Ok(())
    }
}

/// When the original would have got to where the program is.
#[derive(Default)]
struct Pace {
    due: u64,
}

impl Part for Pace {}

fn spend(runtime: &mut Runtime, microseconds: i32) -> Result<(), Closed> {
    /// How far the program may get ahead or behind. Sleeps much shorter than this overrun.
    const SLACK: u64 = 20_000_000;
    let now = os::steady_time();
    let pace = runtime.parts.get::<Pace>();
    pace.due = pace.due.max(now.saturating_sub(SLACK)) + microseconds as u64 * 1000;
    let lead = pace.due.saturating_sub(now);
    if lead > SLACK {
        runtime.console.flush()?;
        os::sleep(lead);
    }
    Ok(())
}
