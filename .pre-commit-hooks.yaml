- id: lrlens-check
  name: lrlens check
  description: Reports the conflicts and mistakes of LR grammars.
  entry: lrlens check
  language: rust
  files: \.(grammar|y|yy|ypp|yacc|bison|lalrpop|lemon|ly)$

- id: lrlens-fmt
  name: lrlens fmt
  description: Formats LR grammars in place.
  entry: lrlens fmt
  language: rust
  files: \.(grammar|y|yy|ypp|yacc|bison|lalrpop|lemon|ly)$
