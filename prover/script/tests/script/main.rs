//! Scripts, step by step. No search takes part: a goal that is left to one is taken as a premise.

mod language;
mod support;
mod tactics;
