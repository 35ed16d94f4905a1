"""The module calculus CMS with low-priority linking (Fagorzi and Zucca)."""
