; A variable's scope is its method, so a block opens none.
[(program) (method_declaration)] @local.scope

(parameter name: (identifier) @local.definition)
(variable_declaration name: (identifier) @local.definition)
(assignment target: (identifier) @local.definition)

(identifier) @local.reference
