//! A machine-language monitor: breakpoints, single steps, examine and deposit, and a trace.
//!
//! It takes either its own commands, a line at a time, or the keys of MITS's DBG-8800.

mod dbg;

use crate::cpu::flag;
use crate::disassembler::disassemble;
use crate::{Host, Machine, Memory, Stop, assembler};
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use dbg::{Dbg, Reason};

const HELP: &str = "\
g [ADDRESS]         go
s [COUNT]           step; an empty line steps once
b [ADDRESS]         set a breakpoint, or list them
c [ADDRESS]         clear a breakpoint, or all of them
e ADDRESS [COUNT]   examine memory
d ADDRESS BYTE...   deposit in memory
u [ADDRESS [COUNT]] disassemble
r [NAME VALUE]      show the registers, or set A F B C D E H L BC DE HL SP or PC
w BYTE              set the sense switches
t                   turn the trace on or off
q                   quit
Numbers are hexadecimal; 377Q is octal and 255. is decimal.";

/// The person at the monitor, who shares the machine's host.
pub trait Operator: Host {
    /// Shows a line of text.
    fn show(&mut self, line: &str);

    /// Shows `prompt` and reads a command; `None` when there are no more.
    fn command(&mut self, prompt: &str) -> Option<String>;

    /// Shows text without ending the line. Only DBG-8800 does.
    fn type_out(&mut self, text: &str) {
        text.lines().for_each(|line| self.show(line));
    }

    /// Waits for one of DBG-8800's keys, and does not echo it; `None` when there are no more.
    /// A carriage return and a line feed are different keys.
    fn key(&mut self) -> Option<u8> {
        None
    }
}

/// The monitor's settings, which last from one run of the machine to the next.
#[derive(Default)]
pub struct Monitor {
    is_interactive: bool,
    is_tracing: bool,
    breakpoints: BTreeSet<u16>,
    /// How many instructions to run before asking again; `None` to run freely.
    steps: Option<u16>,
    /// What takes the commands, unless they are the monitor's own.
    dbg: Option<Dbg>,
}

/// What a command leaves the monitor to do.
enum Next {
    Ask,
    Run,
    Quit,
}

impl Monitor {
    /// A monitor that asks for commands before the first instruction, or traces, or both, or neither.
    pub fn new(is_interactive: bool, is_tracing: bool) -> Self {
        Self { is_interactive, is_tracing, steps: is_interactive.then_some(0), ..Self::default() }
    }

    /// A monitor that takes DBG-8800's commands, starting before the first instruction.
    pub fn dbg_8800(is_tracing: bool) -> Self {
        Self { dbg: Some(Dbg::default()), ..Self::new(true, is_tracing) }
    }

    /// Runs the machine until it stops or the operator quits.
    pub fn run(&mut self, machine: &mut Machine, operator: &mut dyn Operator) -> Stop {
        loop {
            // A trap is the host's business, and not an instruction of the program's.
            let is_visible = !machine.is_at_trap();
            let is_due = is_visible && (self.steps == Some(0) || self.breaks_at(machine.cpu.pc));
            if (is_due && self.dbg.is_none()) || (is_visible && self.is_tracing) {
                operator.show(&state(machine));
            }
            if is_due && !self.converse(Reason::Break, machine, operator) {
                return Stop::Quit;
            }
            let outcome = if self.steps.is_none() && !self.is_tracing && self.breakpoints.is_empty()
            {
                Err(machine.run(operator))
            } else {
                self.steps = self.steps.map(|steps| steps.saturating_sub(is_visible.into()));
                machine.step(operator)
            };
            match outcome {
                Ok(()) => {}
                Err(Stop::Cancelled) if self.is_interactive => self.steps = Some(0),
                Err(Stop::Halted(address))
                    if self.is_interactive && address >= machine.traps_below =>
                {
                    if self.dbg.is_none() {
                        operator.show(&format!("halted at {address:04X}"));
                    }
                    let resume = machine.cpu.pc;
                    if !self.converse(Reason::Halt(address), machine, operator)
                        || machine.cpu.pc == resume
                    {
                        return Stop::Halted(address);
                    }
                }
                Err(stop) => return stop,
            }
        }
    }

    fn breaks_at(&mut self, address: u16) -> bool {
        self.breakpoints.contains(&address) && !self.dbg.as_mut().is_some_and(Dbg::passes_over)
    }

    /// Obeys commands until one sets the machine going (`true`) or quits.
    /// When they run out, the machine goes on by itself.
    fn converse(
        &mut self,
        reason: Reason,
        machine: &mut Machine,
        operator: &mut dyn Operator,
    ) -> bool {
        let next = match &mut self.dbg {
            Some(dbg) => {
                let next = dbg.converse(reason, machine, operator);
                (self.steps, self.breakpoints) = (None, dbg.breakpoints().collect());
                next
            }
            None => self.obey_lines(machine, operator),
        };
        if matches!(next, Next::Ask) {
            *self = Self::new(false, self.is_tracing);
        }
        !matches!(next, Next::Quit)
    }

    /// Gives [`Next::Ask`] if the commands run out.
    fn obey_lines(&mut self, machine: &mut Machine, operator: &mut dyn Operator) -> Next {
        while let Some(line) = operator.command("8080> ") {
            match self.obey(&line.to_ascii_uppercase(), machine, operator) {
                Ok(Next::Ask) => {}
                Ok(next) => return next,
                Err(message) => operator.show(&message),
            }
        }
        Next::Ask
    }

    fn obey(
        &mut self,
        line: &str,
        machine: &mut Machine,
        operator: &mut dyn Operator,
    ) -> Result<Next, String> {
        let mut words = line.split_whitespace();
        let command = words.next().unwrap_or("S");
        let register = if command == "R" { words.next() } else { None };
        let numbers: Vec<u16> = words.map(number).collect::<Result<_, _>>()?;
        let (first, second) = (numbers.first().copied(), numbers.get(1).copied());
        match (command, register, &numbers[..]) {
            ("G", _, [] | [_]) => {
                machine.cpu.pc = first.unwrap_or(machine.cpu.pc);
                self.steps = None;
                return Ok(Next::Run);
            }
            ("S", _, [] | [1..=u16::MAX]) => {
                self.steps = first.or(Some(1));
                return Ok(Next::Run);
            }
            ("Q", _, []) => return Ok(Next::Quit),
            ("B", _, []) => {
                for &address in &self.breakpoints {
                    operator.show(&instruction(&machine.memory, address).0);
                }
            }
            ("B", _, addresses) => self.breakpoints.extend(addresses),
            ("C", _, []) => self.breakpoints.clear(),
            ("C", _, addresses) => self.breakpoints.retain(|address| !addresses.contains(address)),
            ("E", _, &[address] | &[address, _]) => {
                examine(&machine.memory, address, second.unwrap_or(16), operator);
            }
            ("D", _, [address, values @ ..]) if !values.is_empty() => {
                let bytes: Vec<u8> = values.iter().copied().map(byte).collect::<Result<_, _>>()?;
                machine.memory.install(*address, &bytes);
            }
            ("U", _, [] | [_] | [_, _]) => {
                let mut address = first.unwrap_or(machine.cpu.pc);
                for _ in 0..second.unwrap_or(8) {
                    let (text, length) = instruction(&machine.memory, address);
                    operator.show(&text);
                    address = address.wrapping_add(length);
                }
            }
            ("R", None, []) => operator.show(&state(machine)),
            ("R", Some(name), &[value]) => set_register(machine, name, value)?,
            ("W", _, &[value]) => machine.boards.switches = byte(value)?,
            ("T", _, []) => {
                self.is_tracing = !self.is_tracing;
                operator.show(if self.is_tracing { "trace on" } else { "trace off" });
            }
            ("?" | "H" | "HELP", ..) => HELP.lines().for_each(|line| operator.show(line)),
            _ => return Err("that is not a command; ? lists them".into()),
        }
        Ok(Next::Ask)
    }
}

fn number(word: &str) -> Result<u16, String> {
    let value = match word.strip_suffix('.') {
        Some(decimal) => decimal.parse().ok(),
        None => u16::from_str_radix(word, 16).ok().or(assembler::parse_number(word.as_bytes())),
    };
    value.ok_or_else(|| format!("{word} is not a number from 0 to FFFF"))
}

fn byte(value: u16) -> Result<u8, String> {
    value.try_into().map_err(|_| format!("{value:X} does not fit in a byte"))
}

fn set_register(machine: &mut Machine, name: &str, value: u16) -> Result<(), String> {
    let cpu = &mut machine.cpu;
    let pair = match name {
        "A" => return byte(value).map(|value| cpu.a = value),
        "F" => return byte(value).map(|value| cpu.flags = value & flag::ALL),
        "B" | "C" | "BC" => &mut cpu.bc,
        "D" | "E" | "DE" => &mut cpu.de,
        "H" | "L" | "HL" => &mut cpu.hl,
        "SP" => &mut cpu.sp,
        "PC" => &mut cpu.pc,
        _ => return Err(format!("there is no register {name}")),
    };
    let [high, low] = pair.to_be_bytes();
    *pair = match name {
        "B" | "D" | "H" => u16::from_be_bytes([byte(value)?, low]),
        "C" | "E" | "L" => u16::from_be_bytes([high, byte(value)?]),
        _ => value,
    };
    Ok(())
}

fn examine(memory: &Memory, address: u16, count: u16, operator: &mut dyn Operator) {
    for row in (0..count).step_by(16) {
        let start = address.wrapping_add(row);
        let length = (count - row).min(16);
        let text: String = bytes(memory, start, length)
            .map(|byte| if byte == b' ' || byte.is_ascii_graphic() { byte.into() } else { '.' })
            .collect();
        operator.show(&format!("{start:04X}  {:48} {text}", hex(memory, start, length)));
    }
}

fn bytes(memory: &Memory, address: u16, length: u16) -> impl Iterator<Item = u8> {
    (0..length).map(move |offset| memory.read(address.wrapping_add(offset)))
}

fn hex(memory: &Memory, address: u16, length: u16) -> String {
    bytes(memory, address, length).map(|byte| format!("{byte:02X} ")).collect()
}

/// A line of disassembly, and the instruction's length.
fn instruction(memory: &Memory, address: u16) -> (String, u16) {
    let (text, length) = disassemble(memory, address);
    (format!("{address:04X}  {:9} {text}", hex(memory, address, length)), length)
}

/// The next instruction and the registers.
fn state(Machine { cpu, memory, .. }: &Machine) -> String {
    let flags: String = [flag::SIGN, flag::ZERO, flag::AUXILIARY_CARRY, flag::PARITY, flag::CARRY]
        .iter()
        .zip("SZAPC".chars())
        .map(|(flag, letter)| if cpu.flags & flag != 0 { letter } else { '-' })
        .collect();
    let (next, _) = instruction(memory, cpu.pc);
    let (a, bc, de, hl, sp) = (cpu.a, cpu.bc, cpu.de, cpu.hl, cpu.sp);
    format!("{next:30} A={a:02X} BC={bc:04X} DE={de:04X} HL={hl:04X} SP={sp:04X} {flags}")
}
