"""The class table: names, hierarchies and signatures, without any body."""
