"""From text to typed syntax trees, through tree-sitter."""
