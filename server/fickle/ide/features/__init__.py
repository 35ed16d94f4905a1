"""Editor features, one a module: an analysis and an offset in, plain records out."""
