//! The encoder's output, replayed in a terminal emulator.
