"""MCL's configuration level: running loader programs, and the loading environment λ."""
