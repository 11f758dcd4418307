; Where two patterns match one node, the later one wins.

(identifier) @variable

(comment) @comment
(integer) @number
(null) @constant.builtin
(this) @variable.builtin
(type_identifier) @type
(primitive_type) @type.builtin

(parameter name: (identifier) @variable.parameter)
(field_declaration name: (identifier) @property)
(field_access field: (identifier) @property)
(method_declaration name: (identifier) @function)
(call name: (identifier) @function.call)
((call !object name: (identifier) @function.builtin)
  (#eq? @function.builtin "input"))

["class" "extends"] @keyword.type
["if" "then" "else"] @keyword.conditional
["while" "do"] @keyword.repeat
"return" @keyword.return
"new" @keyword.operator
(skip_statement) @keyword

[":=" "+" "-" "*" "/" "%" "==" "!=" "<" "<=" ">" ">=" "&&" "||" "!"] @operator
["(" ")" "{" "}"] @punctuation.bracket
[";" "," "."] @punctuation.delimiter
