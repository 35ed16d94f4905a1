"""What several features share. Nothing here answers a request.

Three terms are used throughout. A *view* is a file as one scope reads it. Most files have one, but a file has
one for each loader that defines its classes. A *fact* is what the checker recorded about one expression. The
*known class* of `this` or of a variable is the class that the checker has established for it at one point.

- `cursor` finds the syntax at an offset, and `surroundings` reads the tokens before it.
- `occurrences`, `class_constants`, `families` and `calls` tell what names mean and where they are used.
  `name_search` keeps those searches to the declarations that can matter.
- `known_classes` and `class_changes` follow the classes of `this` and of variables through a body.
- `describe`, `doc_comments`, `lessons`, `markdown`, `info_page` and `view_page` write text for people.
- `notation` and `stubs` write source text, and `draft` tries edits out.
"""
