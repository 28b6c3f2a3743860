//! The state that routines share, the same in an executable, the JIT and the interpreter.

pub mod image;
pub mod random;

use crate::console::Console;
use crate::options::Options;
use crate::{Dialect, Image, Line, Random, Stop};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use basicc_numbers::mbf;
use core::any::{Any, TypeId};

/// One running program's surroundings. Its variables and stack are not here: each way of running
/// keeps its own.
pub struct Runtime {
    /// Where in the listing the operation in progress ends. Errors are reported there.
    pub position: u32,
    /// The dialect.
    pub dialect: &'static Dialect,
    /// The program's listing and resources.
    pub image: Image,
    /// The run-time options.
    pub options: Options,
    /// The terminal.
    pub console: Console,
    /// The seed that replaces the original's fixed one, if there is one.
    pub seed: Option<u64>,
    /// The Microsoft dialects' RND.
    pub random: Random,
    /// The state of optional features.
    pub parts: Parts,
    /// The text that goes with [`Stop::Failed`] or [`Stop::Chain`], or more detail on an error.
    pub remark: String,
}

impl Runtime {
    /// Surroundings in which nothing has run yet, with the original's random numbers.
    pub fn new(
        dialect: &'static Dialect,
        image: Image,
        options: Options,
        console: Console,
    ) -> Self {
        Self {
            position: 0,
            dialect,
            image,
            options,
            console,
            seed: None,
            random: Random::new(mbf::Random::new(dialect.version)),
            parts: Parts::default(),
            remark: String::new(),
        }
    }

    /// The line being executed.
    pub fn line(&self) -> Option<Line> {
        self.image.line_at(self.position)
    }

    /// Ends the run for a reason that the original had no error for.
    pub fn fail(&mut self, remark: impl Into<String>) -> Stop {
        self.remark = remark.into();
        Stop::Failed
    }

    /// Whether the program's own handler takes over after `stop`.
    pub fn traps(&mut self, stop: Stop) -> bool {
        matches!(stop, Stop::Error(error) if (self.dialect.trap)(self, error))
    }

    /// Lets every part wind up, at the end of a run. The first failure is returned.
    pub fn finish_parts(&mut self) -> Result<(), Stop> {
        let mut parts = core::mem::take(&mut self.parts);
        let outcomes: Vec<_> = parts.0.iter_mut().map(|(_, part)| part.finish(self)).collect();
        self.parts = parts;
        let flushed = self.flush_files();
        outcomes.into_iter().collect::<Result<(), _>>().and(flushed)
    }

    /// Brings the files that the program writes up to date. They stay open.
    pub fn flush_files(&mut self) -> Result<(), Stop> {
        self.console.spools.flush().map_err(|(path, error)| {
            self.fail(alloc::format!("cannot write {}: {error}", String::from_utf8_lossy(&path)))
        })
    }
}

/// The state of one feature, such as the DATA pointer, the open files or the emulated machine.
///
/// It is made when a routine first asks for it, so a program that does not use the feature links
/// none of its code.
pub trait Part: Any {
    /// Called when a run ends, however it ends.
    fn finish(&mut self, _runtime: &mut Runtime) -> Result<(), Stop> {
        Ok(())
    }
}

/// At most one [`Part`] of each type.
#[derive(Default)]
pub struct Parts(Vec<(TypeId, Box<dyn Part>)>);

impl Parts {
    /// The part of type `T`, which starts as its default.
    #[inline]
    pub fn get<T: Part + Default>(&mut self) -> &mut T {
        let index = self.position::<T>().unwrap_or_else(|| self.insert_default::<T>());
        self.at(index).expect("a part is listed under its own type")
    }

    /// The part of type `T`, if there is one yet.
    #[inline]
    pub fn find<T: Part>(&mut self) -> Option<&mut T> {
        self.at(self.position::<T>()?)
    }

    /// Adds a part whose type is not there yet.
    pub fn insert<T: Part>(&mut self, part: T) {
        self.0.push((TypeId::of::<T>(), Box::new(part)));
    }

    #[cold]
    fn insert_default<T: Part + Default>(&mut self) -> usize {
        self.insert(T::default());
        self.0.len() - 1
    }

    #[inline]
    fn position<T: Part>(&self) -> Option<usize> {
        self.0.iter().position(|(id, _)| *id == TypeId::of::<T>())
    }

    /// Nearly every routine comes here, so it does without the indirect call of a checked downcast.
    #[inline]
    fn at<T: Part>(&mut self, index: usize) -> Option<&mut T> {
        let (_, part) = self.0.get_mut(index).filter(|(id, _)| *id == TypeId::of::<T>())?;
        // SAFETY: only `insert` adds a part, and it lists each under its own type.
        Some(unsafe { &mut *(&raw mut **part).cast::<T>() })
    }
}
