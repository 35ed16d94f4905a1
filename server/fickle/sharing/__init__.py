"""The three cores of Solmi's "Meccanismi di condivisione": their types, runs and translations."""
