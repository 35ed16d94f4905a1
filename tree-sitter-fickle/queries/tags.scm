(class_declaration name: (type_identifier) @name) @definition.class
(state_declaration name: (type_identifier) @name) @definition.constant
(method_declaration name: (identifier) @name) @definition.method
(constructor_declaration name: (type_identifier) @name) @definition.method

(class_declaration superclass: (type_identifier) @name) @reference.class
(new_object type: (type_identifier) @name) @reference.class
(reclassification target: (type_identifier) @name) @reference.class
(promise target: (type_identifier) @name) @reference.class
(promise otherwise: (type_identifier) @name) @reference.class
(state_type state: (type_identifier) @name) @reference.class
(instanceof_expression type: (type_identifier) @name) @reference.class
(call name: (identifier) @name) @reference.call
(super_call name: (identifier) @name) @reference.call
