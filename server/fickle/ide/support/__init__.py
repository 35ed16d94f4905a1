"""What the features share. Nothing here answers a request."""
