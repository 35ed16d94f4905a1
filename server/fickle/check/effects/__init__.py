"""The inference of effects, as least fixed points."""
