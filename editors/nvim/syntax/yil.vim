if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,',192-255

syntax keyword yilDeclaration data example extern func import measure rec type
syntax keyword yilConditional else if match then
syntax keyword yilKeyword decreases fix in let reset shift unreachable using
syntax keyword yilType bool int nat
syntax keyword yilBoolean false true

" Of two matches that start at one place, the later rule wins.
syntax match yilOperator "[-+*/%=<>!|&\\λ≤≥≠∧∨¬⇒→∈−×∪∩⊆]"
syntax match yilBoolean "[⊤⊥]"
syntax match yilNumber "\<\d\+\>"
syntax match yilConstructor "\<[[:upper:]]\k*"
syntax match yilFunction "\%(\<\%(func\|measure\)\s\+\)\@20<=\k\+"
syntax match yilHole "??\|?\k*"
syntax region yilString start=+"+ end=+"+ oneline
syntax match yilComment "//.*" contains=@Spell
syntax region yilComment start="/\*" end="\*/" contains=@Spell
syntax sync ccomment yilComment

highlight default link yilDeclaration Keyword
highlight default link yilConditional Conditional
highlight default link yilKeyword Keyword
highlight default link yilType Type
highlight default link yilBoolean Boolean
highlight default link yilOperator Operator
highlight default link yilNumber Number
highlight default link yilConstructor Structure
highlight default link yilFunction Function
highlight default link yilHole Todo
highlight default link yilString String
highlight default link yilComment Comment

let b:current_syntax = 'yil'
