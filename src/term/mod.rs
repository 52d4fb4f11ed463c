//! The terminal: abilities, glyphs, palettes, the encoder and pacing.
