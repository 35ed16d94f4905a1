"""Runs in Pyodide while building, since bytecode must come from the Python that will load it."""

import ast
import marshal
from importlib.util import MAGIC_NUMBER


def bytecode(source: str, name: str) -> bytes:
    """Compile a module into the content of a .pyc file that can be imported without its source."""
    tree = ast.parse(source, name)
    # Pyodide reads the docstrings of its own functions as it starts.
    if not name.startswith(("pyodide/", "_pyodide/")):
        _drop_docstrings_of_functions(tree)
    return MAGIC_NUMBER + bytes(12) + marshal.dumps(compile(tree, name, "exec", dont_inherit=True))


def _drop_docstrings_of_functions(tree: ast.Module) -> None:
    """Make the download smaller. Python's `optimize=2` would also drop assertions and the commands' help."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) and ast.get_docstring(node) is not None:
            node.body[0] = ast.copy_location(ast.Pass(), node.body[0])
