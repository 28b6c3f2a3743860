//! Links an object file with the runtime, by way of the system's C compiler or linker.

mod toolchain;
mod workshop;

use crate::{Error, Settings, Target};
use std::ffi::OsString;
use std::fs;
use toolchain::Toolchain;
use workshop::Workshop;

/// The runtimes that `build.rs` has made, each after its target's name.
static RUNTIMES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/runtimes.rs"));

/// How to link. The default is the target's usual linker, and a shared C library.
#[derive(Clone, Debug, Default)]
pub struct Linker {
    /// The program to link with, and any arguments of its own, in place of the variable `CC`.
    pub command: Option<OsString>,
    /// Whether the C library goes into the executable.
    pub is_static: bool,
}

/// The executable made of `object` and the parts of the runtime that it uses.
pub fn link(object: &[u8], settings: &Settings) -> Result<Vec<u8>, Error> {
    Linker::default().link(object, settings)
}

impl Linker {
    /// Like [`link`].
    ///
    /// The linker works in a private folder, under fixed names. No name of the user's reaches it,
    /// and the same object always gives the same bytes.
    pub fn link(&self, object: &[u8], settings: &Settings) -> Result<Vec<u8>, Error> {
        let (target, toolchain) = (&settings.target, Toolchain::of(&settings.target));
        let runtime = runtime_for(target)?;
        let mut command = toolchain.command(self.command.as_deref(), target);
        command.args(toolchain.inputs()).args(toolchain.flags(settings, self.is_static)?);
        let workshop = Workshop::new()?;
        for (name, contents) in toolchain.inputs().into_iter().zip([object, runtime]) {
            fs::write(workshop.path(name), contents)?;
        }
        workshop.run(&mut command)?;
        fs::read(workshop.path(toolchain.output())).map_err(|_| {
            Error::Link(format!("`{}` made no executable", command.get_program().display()))
        })
    }

    /// What to install to get the linker called `name`.
    pub fn supplier(name: &str) -> &'static str {
        toolchain::supplier(name)
    }
}

fn runtime_for(target: &Target) -> Result<&'static [u8], Error> {
    let found = RUNTIMES.iter().find(|(name, _)| name.parse().as_ref() == Ok(target.triple()));
    found.map(|&(_, runtime)| runtime).ok_or_else(|| {
        let name = target.triple();
        Error::Target(format!(
            "this basicc has no runtime for {name}: run `rustup target add {name}` and install \
             basicc again with BASICC_TARGETS={name} in the environment, or add `--emit obj`"
        ))
    })
}
