"""The classes of a program, with their hierarchy and signatures. Nothing here looks into a body.

`table` holds the classes and updates them as files change. It starts from `built_ins`, and `hierarchy` places
each class under its superclass. The rules look names up through a `resolver`, which notes what they read.
"""
