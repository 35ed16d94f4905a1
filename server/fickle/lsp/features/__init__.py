"""From requests to the features in `ide`, and from their records to JSON."""

from . import documents, editing, hierarchies, navigation, overlays, structure
from .registry import CAPABILITIES, REQUESTS

__all__ = [
    "CAPABILITIES",
    "REQUESTS",
    "documents",
    "editing",
    "hierarchies",
    "navigation",
    "overlays",
    "structure",
]
