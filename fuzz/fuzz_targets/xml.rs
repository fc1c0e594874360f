#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lepconv_fuzz::exercise(bytes));
