"""The module calculus CMS with low-priority linking, and MCL's encoding in it (Fagorzi and Zucca)."""
