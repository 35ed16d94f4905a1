"""A plain record for each way in which a premise of a rule can fail.

A rule builds the record, and its handler in `messages` chooses the code and the words. The modules here group
the records by subject, as those of `messages` do. The first field of every record is `at`, the node that the
diagnostic marks. A record declares `at` again only to say which kind of node that is.
"""
