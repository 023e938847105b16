//! Fuzzes the parser that `PARSER` names.

#![no_main]

mod parsers;

use std::sync::LazyLock;






static PARSER: LazyLock<parsers::Parser> = LazyLock::new(|| {
    let name = std::env::var("PARSER").unwrap_or_default();
    parsers::ALL.into_iter().find(|(known, _)| *known == name).expect("PARSER names one of `parsers::ALL`").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| PARSER(bytes));
