"""The class table and the typing rules."""
