" Lemon grammars. Of two items that start at one place, the later wins.
if exists('b:current_syntax')
  finish
endif

syntax match lemonDirective /%[a-z_]\+/
syntax match lemonArrow /::=\||/
syntax match lemonRule /\v<\l\w*\ze\s*(\(\s*\w+\s*\)\s*)?::\=/
syntax match lemonLabel /(\@1<=\w\+\ze)/
syntax match lemonPrecedence /\[\w\+\]/
syntax match lemonString /\v"([^"\\]|\\.)*"/
syntax match lemonComment #//.*# contains=@Spell
syntax region lemonComment start=#/\*# end=#\*/# contains=@Spell

" The full syntax of C would lose count of the braces in the Rust that a port of Lemon takes.
syntax match lemonCharacter /\v'([^'\\]|\\.[^']*)'/ contained
syntax match lemonNumber /\<\d\w*/ contained
syntax match lemonValue /\$\$/ contained
syntax match lemonPreProc /^\s*#\s*\l\+/ contained
syntax keyword lemonStatement break case continue default do else for goto if return switch while contained
syntax keyword lemonType char const double enum extern float int long static struct typedef union unsigned void contained
syntax region lemonBraces start=/{/ end=/}/ contains=lemonBraces,lemonComment,lemonString,lemonCharacter,
      \lemonNumber,lemonValue,lemonPreProc,lemonStatement,lemonType
syntax sync fromstart

highlight default link lemonArrow Operator
highlight default link lemonCharacter Character
highlight default link lemonComment Comment
highlight default link lemonDirective PreProc
highlight default link lemonLabel Identifier
highlight default link lemonNumber Number
highlight default link lemonPrecedence Label
highlight default link lemonPreProc PreProc
highlight default link lemonRule Function
highlight default link lemonStatement Statement
highlight default link lemonString String
highlight default link lemonType Type
highlight default link lemonValue Special

let b:current_syntax = 'lemon'
