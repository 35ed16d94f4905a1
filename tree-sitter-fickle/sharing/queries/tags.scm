(class_declaration name: (type_identifier) @name) @definition.class
(method_declaration name: (identifier) @name) @definition.method

(class_declaration parent: (type_identifier) @name) @reference.class
(creation type: (type_identifier) @name) @reference.class
(invocation path: (identifier) @name) @reference.call
(invocation path: (path name: (identifier) @name)) @reference.call
