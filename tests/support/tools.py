import os
import shutil

import pytest


def need(program):
    """Users need no other tools to run the tests, but CI may skip nothing."""
    if not shutil.which(program) and not os.environ.get("CI"):
        pytest.skip(f"needs {program}")
