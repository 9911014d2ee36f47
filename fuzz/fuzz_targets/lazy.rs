#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sheer_fuzz::haskell(&["Main.hs", "A.hs"], bytes, &[]));
