[(class_body) (block) (comment)] @fold
