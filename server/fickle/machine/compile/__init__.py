"""From checked bodies to the operations that the machine runs."""
