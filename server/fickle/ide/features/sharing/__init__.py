"""The editor features of `.sharing` files. Each takes a checked file, and gives its namesake's records."""
