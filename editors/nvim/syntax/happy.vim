" Happy grammars, plain or literate. Of two items that start at one place, the later wins.
if exists('b:current_syntax')
  finish
endif

" A name takes its primes along, so that they open no character.
syntax match happyName /\<\h[[:alnum:]_']*/ transparent contains=NONE
syntax match happyDirective /%%\|%\l\+/
syntax match happyBar /::\=\||/
syntax match happyRule /\v<\h[[:alnum:]_']*\ze\s*(\([^()]*\))?(\_s|^\>)*:/
syntax match happyString /\v"([^"\\]|\\.)*"|'([^'\\]|\\.)*'|'\\'/
syntax match happyComment /--.*/ contains=@Spell

syntax match happyType /\<\u[[:alnum:]_']*/ contained
syntax match happyNumber /\<\d\w*/ contained
syntax match happyValue /\$\(\d\+\|[$>]\)/ contained
syntax match happyText /\v"([^"\\]|\\.)*"|'([^'\\]|\\.[^']*)'/ contained
syntax match happyKeyword /\v<(case|class|data|deriving|do|else|if|import|in|instance|let)>'@!/ contained
syntax match happyKeyword /\v<(module|newtype|of|qualified|then|type|where)>'@!/ contained
syntax region happyBraces start=/{/ end=/}/ contains=happyBraces,happyComment,happyBlockComment,happyProse,
      \happyName,happyType,happyNumber,happyValue,happyText,happyKeyword
syntax region happyBlockComment start=/{-/ end=/-}/ contains=happyBlockComment,@Spell
if expand('%:e') ==# 'ly' || search('^>\s*%[%a-z]', 'cnw') > 0
  syntax match happyProse /^[^>].*/ contains=@Spell
endif
syntax sync fromstart

highlight default link happyBar Operator
highlight default link happyBlockComment Comment
highlight default link happyComment Comment
highlight default link happyDirective PreProc
highlight default link happyKeyword Keyword
highlight default link happyNumber Number
highlight default link happyProse Comment
highlight default link happyRule Function
highlight default link happyString String
highlight default link happyText String
highlight default link happyType Type
highlight default link happyValue Special

let b:current_syntax = 'happy'
