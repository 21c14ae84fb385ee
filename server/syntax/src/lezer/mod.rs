//! Lezer grammars, as `@lezer/generator` 1.8 reads them.
