"""Files, manifests and the incremental analysis that every tool asks."""
