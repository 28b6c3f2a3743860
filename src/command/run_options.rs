//! The runtime's table of options, as command-line arguments.

use basicc_runtime::options::{FLAGS, Flag, Options};
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use std::ffi::OsString;

/// The options that executables take too.
#[derive(Default)]
pub struct RunOptions(pub Options);

impl Args for RunOptions {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RunOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self::default();
        options.update_from_arg_matches(matches)?;
        Ok(options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let mut given = Vec::new();
        for flag in FLAGS {
            let values = matches.get_many::<OsString>(flag.name).into_iter().flatten();
            let indices = matches.indices_of(flag.name).into_iter().flatten();
            given.extend(indices.zip(values).map(|(index, value)| (index, flag, value)));
        }
        // The later of two wins, as it does for an executable.
        given.sort_by_key(|&(index, ..)| index);
        given
            .into_iter()
            .try_for_each(|(_, flag, value)| (flag.set)(&mut self.0, value.as_encoded_bytes()))
            .map_err(|reason| clap::Error::raw(clap::error::ErrorKind::InvalidValue, reason))
    }
}

fn argument(flag: &'static Flag) -> Arg {
    let checked = OsStringValueParser::new().try_map(|value| {
        (flag.set)(&mut Options::default(), value.as_encoded_bytes()).map(|()| value)
    });
    let argument = Arg::new(flag.name)
        .long(flag.name)
        .help(flag.help)
        .help_heading("Run-time options")
        .action(ArgAction::Append)
        .value_parser(checked);
    match flag.value {
        Some(name) => argument.value_name(name).allow_hyphen_values(true),
        None => argument.num_args(0).default_missing_value(""),
    }
}
