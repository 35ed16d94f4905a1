"""From requests to the questions that `ide` answers, and from its records to the protocol's types."""
