; Later patterns win, so the general ones come first.

(identifier) @variable
(type_identifier) @type
[(primitive_type) (metatype)] @type.builtin
((type_identifier) @type.builtin
  (#any-of? @type.builtin "String" "Object" "Exception" "cname" "cdec"))

(parameter name: (identifier) @variable.parameter)
(promise subject: (identifier) @variable.parameter)
(field_declaration (declarator name: (identifier) @variable.member))
(field_access name: (identifier) @variable.member)
(method_declaration name: (identifier) @function.method)
(constructor_declaration name: (type_identifier) @constructor)
(state_declaration name: (type_identifier) @constant)
(call name: (identifier) @function.method.call)
(super_call name: (identifier) @function.method.call)
(call !receiver name: (identifier) @function.builtin
  (#any-of? @function.builtin "print" "join"))

[(this) "super"] @variable.builtin
[(true) (false)] @boolean
(null) @constant.builtin
(integer) @number
(string) @string
(comment) @comment
((comment) @keyword.directive
  (#match? @keyword.directive "^//[~]"))

["public" "private" "abstract" "static"] @keyword.modifier
(class_declaration ["root" "state" "class"] @keyword.type)
(state_declaration "state" @keyword.type)
["extends" "assert"] @keyword
["if" "then" "else"] @keyword.conditional
["while" "for" (break_statement) (continue_statement)] @keyword.repeat
["try" "catch" "throw" "throws"] @keyword.exception
"return" @keyword.return
["new" "instanceof"] @keyword.operator
"spawn" @keyword.coroutine
(local_declaration type: (type_identifier) @keyword . (declarator value: (_)) .
  (#eq? @keyword "var"))

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." ";"] @punctuation.delimiter
[":=" "=" "+=" "-=" "++" "--"] @operator
(binary_expression operator: _ @operator)
(unary_expression operator: _ @operator)
(reclassification operator: _ @keyword.operator)
(promise operator: _ @keyword.operator)
(state_type operator: _ @keyword.operator)
(effect_pair ["⟨" "⟩" "<" ">"] @punctuation.bracket)
