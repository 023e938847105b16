//! What must hold for any input. The seed is fixed; `PROPTEST_RNG_SEED` and `PROPTEST_CASES` try more.

mod clipping;
mod histories;
mod lazy_frames;
mod names;
mod parts;
mod render_calls;
mod shaders;
mod text_format;

use footlight::{Host, Picture};
use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    let given = Config::default();
    let is_set = |name| std::env::var_os(name).is_some();
    Config {
        cases: if is_set("PROPTEST_CASES") { given.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { given.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        max_shrink_iters: 200,
        ..given
    }
}

fn next_frame(host: &mut Host) -> Picture {
    host.step().unwrap();
    host.frame().unwrap()
}
