[(class_body) (state_body) (block) (spawn_expression) (comment)] @fold
