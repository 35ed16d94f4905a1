; Later patterns win, so the general ones come first.

(identifier) @variable.member
(type_identifier) @type
(method_declaration name: (identifier) @function.method)
(invocation path: (identifier) @function.method.call)
(invocation path: (path name: (identifier) @function.method.call))
(super_call name: (identifier) @function.method.call)
(overridden_call name: (identifier) @function.method.call)

[(receiver) "super" "delegated" "embedded"] @variable.builtin
(comment) @comment
((comment) @keyword.directive
  (#match? @keyword.directive "^//[~]"))

["class" "object"] @keyword.type
["extends" "delegates" "embeds"] @keyword
["static" "shared"] @keyword.modifier
["new" "clone"] @keyword.operator

["(" ")" "{" "}"] @punctuation.bracket
["." ";"] @punctuation.delimiter
"=" @operator
