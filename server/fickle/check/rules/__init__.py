"""The typing rules of bodies, one module a group. Each takes a `Context` and a node, and gives a type."""
