//! Lezer grammars, against the generator.
