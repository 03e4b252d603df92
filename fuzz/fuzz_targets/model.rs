//! No archive makes the reader panic, and each statement that it reads is printed faithfully.
//!
//!     cargo fuzz run model --sanitizer none fuzz/corpus/model corpus/basics corpus/qdl
#![no_main]

use dlcert_formats::{parse_problem, read_archive_within};
use dlcheck::{Limit, Limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    limits.set(Limit::Work, 1_000_000);
    let entries = read_archive_within("fuzz.kyx", bytes, &limits).map(|archive| archive.entries);
    for problem in entries.into_iter().flatten().filter_map(|entry| entry.problem.ok()) {
        let printed = problem.statement.to_string();
        let again = parse_problem(&printed).unwrap_or_else(|error| panic!("{printed}\n{error}"));
        assert!(again.statement == problem.statement, "{printed}");
    }
});
