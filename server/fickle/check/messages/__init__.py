"""What a failed premise says: its message, its notes and its remedy."""
