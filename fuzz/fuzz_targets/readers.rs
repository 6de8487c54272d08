//! Feeds any bytes to every reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ponens::internals::read_as_everything(bytes));
