"""MCL, the language with class loaders of Fagorzi and Zucca, at both of its levels."""
