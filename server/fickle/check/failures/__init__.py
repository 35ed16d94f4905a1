"""A plain record for each way in which a premise can fail. `messages` has a handler for each."""
