[(class_body) (block)] @indent.begin

"}" @indent.branch @indent.end

(comment) @indent.auto
