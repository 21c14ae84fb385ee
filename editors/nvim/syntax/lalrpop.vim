" LALRPOP grammars. Of two items that start at one place, the later wins.
" One flat list serves the grammar and its Rust, since only a parser can tell where an action ends.
if exists('b:current_syntax')
  finish
endif

syntax keyword lalrpopStatement break continue else extern for grammar if in loop match return use where while
syntax keyword lalrpopKeyword as dyn enum fn impl let move mut pub ref type
syntax match lalrpopRule /\v(^|^pub\s+|^pub\([^)]*\)\s+)@40<=\h\w*\ze\s*(\<[^<>]*\>\s*)?(::@!|\=\>@!)/
syntax match lalrpopArrow /=>?\=/
syntax match lalrpopValue /<>\|@[LR]\>/
syntax match lalrpopLabel /\v(\<|\<mut )@5<=[a-z_]\w*\ze\s*::@!/
syntax match lalrpopNumber /\<\d\w*/
syntax match lalrpopLifetime /'\w\+/
syntax match lalrpopCharacter /\v'([^'\\]|\\.[^']*)'/
syntax region lalrpopAttribute start=/#!\=\[/ end=/\]/ oneline contains=lalrpopString
syntax region lalrpopString start=/"/ skip=/\\./ end=/"/
syntax region lalrpopPattern start=/\<b\=r\z(#*\)"/ end=/"\z1/
syntax match lalrpopComment #//.*# contains=@Spell
syntax region lalrpopBlockComment start=#/\*# end=#\*/# contains=lalrpopBlockComment,@Spell
syntax sync fromstart

highlight default link lalrpopArrow Operator
highlight default link lalrpopAttribute PreProc
highlight default link lalrpopBlockComment Comment
highlight default link lalrpopCharacter Character
highlight default link lalrpopComment Comment
highlight default link lalrpopKeyword Keyword
highlight default link lalrpopLabel Identifier
highlight default link lalrpopLifetime Special
highlight default link lalrpopNumber Number
highlight default link lalrpopPattern String
highlight default link lalrpopRule Function
highlight default link lalrpopStatement Statement
highlight default link lalrpopString String
highlight default link lalrpopValue Special

let b:current_syntax = 'lalrpop'
