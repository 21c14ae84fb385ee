" Lezer grammars. Of two items that start at one place, the later wins.
if exists('b:current_syntax')
  finish
endif

syntax match lezerOperator /[|*+?]/
syntax match lezerRule /\v<\k+\ze\s*(\[[^]]*\]\s*)?(\<[^<>]*\>\s*)?(\[[^]]*\]\s*)?\{/
syntax match lezerKeyword /\v\@(external\s+|local\s+)?\a+|<from\ze\s+["']/
syntax match lezerClass /\v\@(asciiLetter|asciiLowercase|asciiUppercase|digit|whitespace|eof)>|<_>/
syntax match lezerMarker /[!~]\k\+/
syntax region lezerProps start=/\[/ end=/\]/ oneline contains=lezerString
syntax match lezerSet /\v[$!]\[([^]\\]|\\.)*\]/
syntax match lezerString /\v"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/
syntax match lezerComment #//.*# contains=@Spell
syntax region lezerComment start=#/\*# end=#\*/# contains=@Spell
syntax sync minlines=200

highlight default link lezerClass Constant
highlight default link lezerComment Comment
highlight default link lezerKeyword PreProc
highlight default link lezerMarker Label
highlight default link lezerOperator Operator
highlight default link lezerProps Special
highlight default link lezerRule Function
highlight default link lezerSet String
highlight default link lezerString String

let b:current_syntax = 'lezer'
