"""What a failed premise says. Each record in `failures` has one handler, in the module of the same name."""
