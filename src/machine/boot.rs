//! `basicc boot`.

use crate::Failure;
use crate::command::{Outcome, RunOptions};
use basicc_altair::Memory;
use basicc_altair::image::Image;
use basicc_runtime::console::{self, Closed, Console, CtrlC, INTERRUPTED_STATUS};
use basicc_runtime::machine::{Altair, Fault, USUAL_RAM};
use basicc_runtime::options::Load;
use basicc_runtime::start::SUCCESS;
use basicc_runtime::{Stop, os};
use clap::builder::{OsStringValueParser, TypedValueParser};
use std::os::unix::ffi::OsStrExt;

/// The run-time options that mean nothing without BASIC, and that help leaves out.
const BASIC_OPTIONS: [&str; 6] = ["seed", "width", "no-capitals", "disk", "printer", "channel"];

/// Run 8080 software on the bare emulated Altair, until it halts or its input ends
#[derive(clap::Args)]
#[command(mut_args = |argument| {
    let is_hidden = BASIC_OPTIONS.contains(&argument.get_id().as_str());
    argument.hide(is_hidden)
})]
pub struct Boot {
    /// A raw image (at 0, unless given as FILE@ADDR), Intel HEX, or assembly source (.asm)
    #[arg(value_parser = OsStringValueParser::new().try_map(|text| Load::parse(text.as_bytes())))]
    image: Load,
    /// Where to start [default: the address that the image names, or else its lowest]
    #[arg(long, value_name = "ADDR", value_parser = super::parse_address)]
    start: Option<u16>,
    #[command(flatten)]
    options: RunOptions,
}

impl Boot {
    pub fn run(self) -> Outcome {
        let options = self.options.0;
        let image = super::read(&self.image)?;
        if image.segments.is_empty() {
            let path = String::from_utf8_lossy(&self.image.path);
            return Err(Failure::new(format_args!("{path} holds no code")));
        }
        let mut altair = Altair::new(&options, usual_ram(&image));
        image.install(&mut altair.machine.memory);
        super::read_all(&options.loads)?.install(&mut altair.machine.memory);
        altair.machine.cpu.pc = self.start.unwrap_or(image.entry());

        let mut console = Console::process(&options);
        if console.is_interactive() {
            console::on_ctrl_c(CtrlC::SetsFlag);
            if !options.monitor {
                os::report("Ctrl-C is a key for the Altair; Ctrl-\\ switches it off.\n");
                altair.pass_on_ctrl_c();
            }
        }
        let outcome = altair.run(&mut console);
        let _ = console.restore();
        match (outcome, console.output_error()) {
            (_, Some(error)) if error != os::Error::BROKEN_PIPE => {
                Err(Failure::new(format_args!("cannot write the output: {error}")))
            }
            (Err(Fault::Remark(remark)), _) => Err(Failure::Message(remark)),
            (Err(Fault::Stop(Stop::Closed(Closed::Interrupted))), _) => Ok(INTERRUPTED_STATUS),
            _ => Ok(SUCCESS),
        }
    }
}

/// All 64K, unless the image needs memory to end: the BASICs of 1975 test upward until a byte
/// fails, and in a full machine would come round and overwrite themselves.
fn usual_ram(image: &Image) -> usize {
    /// `INX H`, `MVI A,37H`, `MOV M,A`, `CMP M`, `JNZ`.
    const ENDLESS_TEST: [u8; 6] = [0x23, 0x3E, 0x37, 0x77, 0xBE, 0xC2];
    let has_test = image.to_binary().windows(ENDLESS_TEST.len()).any(|code| code == ENDLESS_TEST);
    if has_test { USUAL_RAM } else { Memory::SIZE }
}
