//! No certificate makes the checker panic, and what it accepts prints as text that reads back.
//!
//!     cargo fuzz run certificate --sanitizer none fuzz/corpus/certificate corpus/basics
#![no_main]

use dlcheck::{Limit, Limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    limits.set(Limit::Nesting, 200);
    limits.set(Limit::TreeSize, 20_000);
    limits.set(Limit::Work, 1_000_000);
    // A mutated file has the wrong hash, which would keep the fuzzer away from the rules.
    let verified = match dlcheck::check(bytes, &limits).map_err(|rejection| rejection.reason) {
        Err(dlcheck::Reason::WrongHash(right)) => {
            let text = String::from_utf8_lossy(bytes);
            let before = text.rsplitn(3, '"').last().unwrap_or_default();
            dlcheck::check(format!("{before}\"{right}\")").as_bytes(), &limits)
                .map_err(|it| it.reason)
        }
        other => other,
    };
    match verified {
        Ok(verified) => {
            let statement = &verified.certificate().statement;
            if let Ok(problem) = dlcert_formats::parse_problem(&statement.to_string()) {
                assert!(problem.statement == *statement, "{statement}");
            }
        }
        Err(reason) => assert!(!reason.to_string().is_empty()),
    }
});
