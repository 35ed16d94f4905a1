"""Runs in Pyodide while building, since bytecode must come from the Python that will load it."""

import marshal
from importlib.util import MAGIC_NUMBER


def bytecode(source: str, name: str) -> bytes:
    """Compile a module into the content of a .pyc file that can be imported without its source."""
    return MAGIC_NUMBER + bytes(12) + marshal.dumps(compile(source, name, "exec", dont_inherit=True))
