"""Editor features, one a module: an analysis and an offset in, plain records out.

Each is imported when it is first asked for, so that none delays the first diagnostics.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import (  # noqa: F401
        actions,
        call_hierarchy,
        code_lenses,
        completion,
        definition,
        derivations,
        diagrams,
        folding,
        formatting,
        hover,
        info,
        inlay_hints,
        keywords,
        navigation,
        outline,
        references,
        rename,
        selection,
        semantic_tokens,
        sharing,
        signature_help,
        this_class,
        type_hierarchy,
        views,
    )
else:

    def __getattr__(name):
        return import_module(f".{name}", __name__)
