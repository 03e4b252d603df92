//! The checker's limits as flags, and threads with stacks to match.

use crate::exit::{Failure, Result};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};
use dlcheck::{Limit, Limits};
use std::num::NonZeroUsize;

/// One flag for each row of [`Limit::TABLE`].
#[derive(Clone, Default)]
pub struct LimitFlags(pub Limits);

impl Args for LimitFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Limit::TABLE.iter().map(|(_, flag, default)| {
            Arg::new(flag)
                .long(flag)
                .value_name("N")
                .value_parser(value_parser!(u64))
                .help(format!("[default: {default}]"))
                .help_heading("Limits of the checker")
                .hide_short_help(true)
                .global(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        LimitFlags::augment_args(command)
    }
}

impl FromArgMatches for LimitFlags {
    fn from_arg_matches(matches: &ArgMatches) -> clap::error::Result<LimitFlags> {
        let mut flags = LimitFlags::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> clap::error::Result<()> {
        for (limit, flag, _) in Limit::TABLE {
            if let Some(value) = matches.get_one(flag) {
                self.0.set(*limit, *value);
            }
        }
        Ok(())
    }
}

/// The flags that give another process the same limits.
pub fn as_flags(limits: &Limits) -> impl Iterator<Item = String> {
    Limit::TABLE
        .iter()
        .flat_map(|(limit, flag, _)| [format!("--{flag}"), limits.get(*limit).to_string()])
}

/// Readers and exports recurse as deeply as the checker does, with larger frames.
pub fn stack_bytes(limits: &Limits) -> usize {
    limits.stack_bytes().saturating_mul(2)
}

/// Threads for `tasks` pieces of work: one for each core, unless `jobs` says otherwise.
pub fn thread_pool(
    jobs: Option<NonZeroUsize>,
    tasks: usize,
    limits: &Limits,
) -> Result<rayon::ThreadPool> {
    let jobs = jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from);
    rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.min(tasks).max(1))
        .stack_size(stack_bytes(limits))
        .build()
        .map_err(|error| Failure::wrong_call(format!("cannot start threads: {error}")))
}
