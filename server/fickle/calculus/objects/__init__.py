"""Fickle_MT and FSJ, the two calculi of objects and threads, on one kind of term."""
