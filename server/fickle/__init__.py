"""Check, run, explore and test programs whose objects change class or state while they run.

>>> import fickle
>>> [found.code for found in fickle.check_string("int n := true;")]
['type-mismatch']

Only the names in `__all__` are public. The checker is loaded when one of them is first used.
"""

from ._version import VERSION as _VERSION

# Type checkers take this name for true, and importing `typing` would slow every command down.
TYPE_CHECKING = False

__version__: str = _VERSION
__all__ = [
    "CaseResult",
    "Diagnostic",
    "ExploreFailure",
    "ExploreResult",
    "Place",
    "Related",
    "RunResult",
    "SuiteResult",
    "Unreached",
    "__version__",
    "check_path",
    "check_string",
    "explore_path",
    "explore_string",
    "run_path",
    "run_string",
    "test_path",
]

if TYPE_CHECKING:
    from .api import Diagnostic, Related, check_path, check_string
    from .runs import (
        CaseResult,
        ExploreFailure,
        ExploreResult,
        Place,
        RunResult,
        SuiteResult,
        Unreached,
        explore_path,
        explore_string,
        run_path,
        run_string,
        test_path,
    )
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import api

        if hasattr(api, name):
            return getattr(api, name)
        from . import runs

        return getattr(runs, name)

    def __dir__():
        return sorted({*globals(), *__all__})
