//! MITS's Programming System II, whose monitor needs an operator at the front panel.

use basicc_altair::image::{Format, Image};
use basicc_altair::{Memory, checksummed};
use basicc_runtime::Stop;
use basicc_runtime::console::{Closed, Console};
use basicc_runtime::machine::{Altair, Fault};
use basicc_runtime::options::Options;
use basicc_runtime::os;

/// Where the monitor starts, and is started again with its programs and their text in place.
const RESTART: u16 = 0o100;

/// With sense switch 9 up the monitor polls its keyboard. Otherwise it loses keys typed ahead.
const POLLING_SWITCH: u8 = 0x02;

/// Has the monitor load its programs from the cassette, and not from the Teletype's reader.
const USE_THE_CASSETTE: &[u8] = b"OPN ABS,AC\r";

/// Where the editor has the start and the end of its text, what it has there, and what it is given.
/// As it comes, it has 400 characters before AM2 overwrites them. No program can be assembled so high.
const TEXT_BOUNDS: [(u16, u16, u16); 2] = [(0o5124, 0x11B2, 0xA000), (0o5530, 0x19B2, 0xE000)];

/// A monitor that stops this often has been overwritten.
const MOST_RESTARTS: usize = 100;

/// Whether `image` is the monitor, as its start and its table of commands show.
pub fn is_monitor(image: &Image) -> bool {
    let code = image.to_binary();
    let has = |name: &&str| code.windows(name.len()).any(|word| word == name.as_bytes());
    image.start == Some(RESTART) && ["ABS", "OPN", "CLS", "DEP", "EXM"].iter().all(has)
}

/// Whether `tape` is one of the programs that call the monitor, and so cannot run without it.
pub fn needs_monitor(tape: &[u8]) -> bool {
    let records = &tape[tape.iter().take_while(|&&byte| byte == 0).count()..];
    ["UEDT\0", "UDBG\0", "UASM ", "UAM2 "].iter().any(|name| records.starts_with(name.as_bytes()))
}

/// Sets the switches, and types what the monitor needs to find its tapes, if it `has_tapes`.
pub fn prepare(options: &mut Options, has_tapes: bool) {
    if options.switches == 0 {
        options.switches = POLLING_SWITCH;
    }
    if has_tapes {
        options.keys.splice(..0, USE_THE_CASSETTE.iter().copied());
    } else if options.cassette.is_none() {
        os::report("To load the editor and the assembler, name their tapes after the monitor's.\n");
    }
}

/// If `tape` is the editor's, the same with its text moved out of the assembler's way.
pub fn roomier_editor(tape: &[u8]) -> Option<Vec<u8>> {
    let mut memory = Memory::new(Memory::SIZE);
    Image::read(Format::Tape, tape, 0).ok()?.install(&mut memory);
    TEXT_BOUNDS.into_iter().try_fold(tape.to_vec(), |tape, (address, old, new)| {
        checksummed::patched(&tape, address, new).filter(|_| memory.read_word(address) == old)
    })
}

/// Runs the machine, and starts the monitor again wherever the user would otherwise lose their text:
/// at Ctrl-C, at a HLT, and when the monitor has searched the tapes for a word that is on none.
pub fn run(altair: &mut Altair, console: &mut Console) -> Result<u16, Fault> {
    let mut restarts = 0;
    loop {
        let reason = match altair.run(console) {
            Err(Fault::Stop(Stop::Closed(Closed::Interrupted))) => None,
            outcome if restarts == MOST_RESTARTS => return outcome,
            Ok(address) => Some(format!("the 8080 halted at {address:o}Q")),
            Err(Fault::Remark(remark)) => Some(remark),
            outcome => return outcome,
        };
        console.write(b"\r\n")?;
        console.flush()?;
        if let Some(reason) = reason {
            restarts += 1;
            os::report(&format!("note: {reason}, so the monitor is started again\n"));
        }
        altair.machine.cpu.pc = RESTART;
    }
}
