"""Text, places in it, and diagnostics about them."""
