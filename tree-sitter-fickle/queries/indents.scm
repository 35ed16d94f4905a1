[(class_body) (state_body) (block) (parenthesized) (arguments) (parameters)] @indent.begin

["}" ")"] @indent.branch @indent.end

(comment) @indent.auto
