"""The editor features, one in each module or package.

A feature takes an analysis, a path and usually an offset, and gives the plain data of `records`. It reads the
checker's result, and must work on half-typed code. `sharing` has the same features for `.sharing` files. The
terms *view*, *fact* and *known class* are defined in `support`.

Each feature is imported when it is first asked for, so that none delays the first diagnostics.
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
