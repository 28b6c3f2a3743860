//! What a machine needs from the world: a terminal, a cassette recorder and a clock.

/// How keen a program is to have a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Poll {
    /// It is only looking, as BASIC does for Ctrl-C, and may throw away what it finds.
    /// A key pressed at a terminal counts; text waiting in a pipe does not.
    Glance,
    /// It is doing nothing else. The host may block on a pipe, or rest a millisecond at a terminal.
    Wait,
}

/// The state of the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// A key is ready for [`Host::take_key`].
    Ready,
    /// There is none yet.
    NotYet,
    /// There will never be another.
    Ended,
}

/// The devices at the far end of the boards.
pub trait Host {
    /// Prints a byte on the terminal. Its parity bit has been cleared.
    fn print(&mut self, byte: u8);

    /// Looks at the keyboard without taking a key.
    fn poll_key(&mut self, poll: Poll) -> Key;

    /// Takes the key that [`Host::poll_key`] has just found ready.
    fn take_key(&mut self) -> u8;

    /// Whether the cassette has another byte to play.
    fn has_tape(&mut self) -> bool;

    /// Plays the cassette's next byte.
    fn play(&mut self) -> Option<u8>;

    /// Records a byte on the cassette.
    fn record(&mut self, byte: u8);

    /// The sense switches that have been flipped since this was last called.
    fn flipped_switches(&mut self) -> u8 {
        0
    }

    /// Called every so often with the clock cycles used so far; `false` stops the machine.
    fn keep_running(&mut self, cycles: u64) -> bool;
}
