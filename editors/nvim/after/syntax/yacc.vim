" Yacc and Bison. This replaces Neovim's own syntax, which loses its way in a grammar that begins with a comment.
" Of two items that start at one place, the later wins.
syntax clear

syntax cluster yaccGrammar contains=yaccComment,yaccString,yaccNumber,yaccDirective,yaccTag,yaccBraces
syntax cluster yaccCode contains=yaccComment,yaccString,yaccNumber,yaccValue,yaccStatement,yaccType,yaccPreProc,yaccRaw

syntax match yaccDirective /%\a[[:alnum:]_-]*/
syntax match yaccTag /<[^<>]*\(<.*>[^<>]*\)\=>/
syntax match yaccNumber /\<\d\(\w\|'\w\)*/
syntax match yaccString /\v"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/
syntax match yaccComment #//.*# contains=@Spell
syntax region yaccComment start=#/\*# end=#\*/# contains=@Spell
syntax match yaccRule /\v<\h[[:alnum:]_.-]*\ze(\[\w+\])?\_s*:/ contained
syntax match yaccBar /[:|]/ contained

" Only what C, C++, Java, D and Go share: the full syntax of one would lose count of the braces in another.
syntax match yaccValue /\v[$@](\<[^>]*\>)?(\$|-?\w+|\[[^]]+\])/ contained
syntax match yaccPreProc /^\s*#\s*\l\+/ contained
syntax region yaccRaw start=/`/ end=/`/ contained
syntax region yaccRaw start=/R"\z(\w*\)(/ end=/)\z1"/ contained
syntax keyword yaccStatement break case continue default do else for goto if new return switch throw while contained
syntax keyword yaccType bool char class const double enum extern float func int long static struct contained
syntax keyword yaccType typedef union unsigned var void contained

syntax region yaccBraces start=/{/ end=/}/ contains=yaccBraces,@yaccCode
syntax region yaccPrologue matchgroup=yaccSection start=/%{/ end=/%}/ contains=@yaccCode
" The rules, and the epilogue inside them, run to the end of the file.
syntax region yaccRules matchgroup=yaccSection start=/%%/ end=/\%$/ contains=@yaccGrammar,yaccRule,yaccBar,yaccEpilogue
syntax region yaccEpilogue matchgroup=yaccSection start=/%%/ end=/\%$/ contains=@yaccCode contained
syntax sync fromstart

highlight default link yaccBar Operator
highlight default link yaccComment Comment
highlight default link yaccDirective PreProc
highlight default link yaccNumber Number
highlight default link yaccPreProc PreProc
highlight default link yaccRaw String
highlight default link yaccRule Function
highlight default link yaccSection PreProc
highlight default link yaccStatement Statement
highlight default link yaccString String
highlight default link yaccTag Type
highlight default link yaccType Type
highlight default link yaccValue Special

let b:current_syntax = 'yacc'
