" The native notation. Of two items that start at one place, the later wins.
if exists('b:current_syntax')
  finish
endif

syntax match grammarBar /|\@1<!||\@!/
" A quote that follows a name is a prime.
syntax match grammarString /\v"([^"\\]|\\.)*"|(\k|')@4<!'([^'\\]|\\.)*'|“[^”]*”|‘[^’]*’/
syntax match grammarEmpty /\v\%empty>|<(ε|ϵ|epsilon)>|<λ\ze\s*(\||$)/
syntax match grammarDirective /\v\%(start|token|skip|left|right|nonassoc|precedence|prec|expect-rr|expect)>/
syntax match grammarDirective /\v\%(algorithm|accept|reject|ebnf|compact|spaced)>/
syntax match grammarPattern #\v(^\s*\%(token\s+\S+|skip)\s+)@80<=/[/* ]@!([^/\\[]|\\.|\[([^]\\]|\\.)*\])+/#
syntax match grammarRule /\v^\s*(\(\d+\)|\d+\.)?\s*(\k+['′]*|\<[^<>]+\>)\ze\_s*(→|⟶|--?\>|:|\=)/
      \ nextgroup=grammarArrow skipwhite skipnl
syntax match grammarArrow /→\|⟶\|--\=>\|::=\|:\|=/ contained
syntax match grammarComment +//.*\|^\s*#.*+ contains=@Spell
syntax region grammarComment start=#/\*# end=#\*/# contains=@Spell
syntax sync minlines=200

highlight default link grammarArrow Operator
highlight default link grammarBar Operator
highlight default link grammarComment Comment
highlight default link grammarDirective PreProc
highlight default link grammarEmpty Constant
highlight default link grammarPattern String
highlight default link grammarRule Function
highlight default link grammarString String

let b:current_syntax = 'grammar'
