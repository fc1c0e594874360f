#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lepconv_fuzz::exercise(&lepconv_fuzz::loose::laid_out(bytes)));
