//! `basicc boot`.

mod drives;
mod medium;
mod programming_system;

use crate::Failure;
use crate::command::{Outcome, RunOptions};
use basicc_altair::image::{Format, Image};
use basicc_altair::{Memory, Reel, disk};
use basicc_runtime::console::{self, Closed, Console, CtrlC, INTERRUPTED_STATUS};
use basicc_runtime::machine::{Altair, Fault, USUAL_RAM, image_warning};
use basicc_runtime::options::{Load, Options};
use basicc_runtime::run::start::SUCCESS;
use basicc_runtime::{Stop, os};
use clap::builder::{OsStringValueParser, TypedValueParser};
use drives::Disks;
use medium::Kind;
use std::path::{Path, PathBuf};

/// The run-time options that mean nothing without BASIC, and that help leaves out.
const BASIC_OPTIONS: [&str; 6] = ["seed", "width", "no-capitals", "disk", "printer", "channel"];

/// The RAM of a machine that has disks: all but the top page, where its boot PROM is.
const RAM_WITH_DISKS: usize = 0xFF00;

/// Far more than any tape, or the source of any 64K of code.
const LARGEST_FILE: usize = 16 << 20;

/// Run 8080 software on the bare emulated Altair, until it halts or its input ends
#[derive(clap::Args)]
#[command(mut_args = |argument| {
    let is_hidden = BASIC_OPTIONS.contains(&argument.get_id().as_str());
    argument.hide(is_hidden)
})]
pub struct Boot {
    /// A MITS tape or disk, an octal listing, Intel HEX, assembly source (.asm), or a raw image
    /// (at 0, unless given as FILE@ADDR)
    #[arg(value_parser = OsStringValueParser::new().try_map(|text| Load::parse(text.as_encoded_bytes())))]
    image: Load,
    /// More disks, for the next drives, and tapes, for the cassette recorder
    #[arg(value_name = "MEDIA")]
    media: Vec<PathBuf>,
    /// Change the disks' images when the machine writes to them
    #[arg(long)]
    keep_writes: bool,
    /// Where to start [default: the address that the image names, or else its lowest]
    #[arg(long, value_name = "ADDR", value_parser = super::parse_address)]
    start: Option<u16>,
    #[command(flatten)]
    options: RunOptions,
}

impl Boot {
    pub fn run(self) -> Outcome {
        let mut disks = Disks::new(self.keep_writes);
        let image = self.program(&mut disks)?;
        let reel = self.mount_the_rest(&mut disks)?;
        let mut options = self.options.0;
        let is_attended = programming_system::is_monitor(&image) && !options.monitor;
        if programming_system::is_monitor(&image) {
            programming_system::prepare(&mut options, reel.is_some());
        }
        // The cassette recorder leaves the image alone, as it does any file that is loaded.
        let loads = [&options.loads[..], &[self.image]].concat();
        let mut altair =
            Altair::new(&Options { loads, ..options.clone() }, usual_ram(&image, &options, &disks));
        let machine = &mut altair.machine;
        image.install(&mut machine.memory);
        super::read_all(&options.loads)?.install(&mut machine.memory);
        machine.cpu.pc = self.start.unwrap_or(image.entry());
        machine.boards.reel = reel;
        disks.connect(&mut machine.boards.floppy);

        let mut console = Console::process(&options);
        if console.is_interactive() {
            console::on_ctrl_c(CtrlC::SetsFlag);
            os::terminal::pass_on_control_keys();
            let quit = os::signals::QUIT_KEY;
            if is_attended {
                os::report(&format!(
                    "Ctrl-C goes back to the monitor; {quit} switches the Altair off.\n"
                ));
            } else if !options.monitor {
                os::report(&format!("Ctrl-C is a key for the Altair; {quit} switches it off.\n"));
                altair.pass_on_ctrl_c();
            }
        }
        let run = if is_attended { programming_system::run } else { Altair::run };
        let outcome = run(&mut altair, &mut console);
        let _ = console.restore();
        match (outcome, console.output_error()) {
            (_, Some(error)) if error != os::Error::BROKEN_PIPE => {
                Err(Failure::new(format_args!("cannot write the output: {error}")))
            }
            (Err(Fault::Remark(remark)), _) => Err(Failure::Message(remark)),
            _ if disks.have_lost_a_write() => Err(Failure::Reported),
            (Err(Fault::Stop(Stop::Closed(Closed::Interrupted))), _) => Ok(INTERRUPTED_STATUS),
            _ => Ok(SUCCESS),
        }
    }

    /// The code to start with. If it is a disk's, the disk goes in drive 0.
    fn program(&self, disks: &mut Disks) -> Result<Image, Failure> {
        let path = &crate::files::path_of(&self.image.path);
        let contents = read(path)?;
        let image = match medium::kind(path, &contents, self.image.address.is_some())? {
            Kind::Disk(medium) => {
                let image = disk::boot_program(medium, &contents).map_err(|reason| {
                    let advice = "name it after a disk that boots, or see its files with";
                    let name = path.display();
                    Failure::file("boot", path, format!("{reason}; {advice} `basicc list {name}`"))
                })?;
                disks.insert(path, medium, contents)?;
                image
            }
            Kind::Tape if programming_system::needs_monitor(&contents) => {
                let reason = "it is a part of Programming System II, which its monitor loads: \
                              name it after PS2-MON.TAP";
                return Err(Failure::file("boot", path, reason));
            }
            kind @ (Kind::Tape | Kind::Code | Kind::Unknown) => {
                if matches!(kind, Kind::Unknown) && (1..=Memory::SIZE).contains(&contents.len()) {
                    let name = path.display();
                    os::report(&format!(
                        "note: {name} is in no form that basicc knows, so its bytes are run as \
                         8080 code; `{name}@0` says that they are\n"
                    ));
                }
                let format = Format::of(&self.image.path, &contents);
                super::warn(path, image_warning(format, &contents), crate::report::Format::Human);
                Image::read(format, &contents, self.image.address.unwrap_or(0)).map_err(
                    |faults| super::refuse(path, contents, faults, crate::report::Format::Human),
                )?
            }
        };
        if image.segments.is_empty() {
            return Err(Failure::new(format_args!("{} holds no code", path.display())));
        }
        Ok(image)
    }

    /// Puts the other disks in their drives, and joins the other tapes to the cassette's.
    fn mount_the_rest(&self, disks: &mut Disks) -> Result<Option<Reel>, Failure> {
        let mut tapes = Vec::new();
        for path in &self.media {
            let contents = read(path)?;
            match medium::kind(path, &contents, false)? {
                Kind::Disk(medium) => disks.insert(path, medium, contents)?,
                Kind::Tape if self.options.0.ram.is_some() => tapes.extend(contents),
                Kind::Tape => {
                    tapes.extend(programming_system::roomier_editor(&contents).unwrap_or(contents));
                }
                Kind::Code | Kind::Unknown => {
                    let reason = "it is no disk or checksummed tape; give code to --load";
                    return Err(Failure::file("mount", path, reason));
                }
            }
        }
        Ok((!tapes.is_empty()).then(|| Reel::new(tapes, cassette(&self.options.0))))
    }
}

/// All 64K, unless the image needs memory to end: the BASICs of 1975 test upward until a byte
/// fails, and in a full machine would come round and overwrite themselves.
fn usual_ram(image: &Image, options: &Options, disks: &Disks) -> usize {
    /// `INX H`, `MVI A,37H`, `MOV M,A`, `CMP M`, `JNZ`.
    const ENDLESS_TEST: [u8; 6] = [0x23, 0x3E, 0x37, 0x77, 0xBE, 0xC2];
    let has_test = |code: &[u8]| code.windows(ENDLESS_TEST.len()).any(|code| code == ENDLESS_TEST);
    // The image may be a loader for what is on the cassette.
    if has_test(&image.to_binary()) || options.cassette.is_some() && has_test(&cassette(options)) {
        USUAL_RAM
    } else if disks.are_present() {
        RAM_WITH_DISKS
    } else {
        Memory::SIZE
    }
}

/// What is on the cassette. The machine tells of one that cannot be read, if it comes to need it.
fn cassette(options: &Options) -> Vec<u8> {
    let path = options.cassette.as_deref().unwrap_or(b"cassette.tap");
    os::read(path, LARGEST_FILE).unwrap_or_default()
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    os::read(path.as_os_str().as_encoded_bytes(), LARGEST_FILE)
        .map_err(|error| Failure::file("read", path, error))
}
