"""Builds the grammar's C binding; everything else is in pyproject.toml."""

import sys

from setuptools import Extension, setup

GRAMMAR = "tree-sitter-fickle"

setup(
    ext_modules=[
        Extension(
            "tree_sitter_fickle._binding",
            sources=[
                f"{GRAMMAR}/bindings/python/tree_sitter_fickle/binding.c",
                f"{GRAMMAR}/src/parser.c",
                f"{GRAMMAR}/sharing/src/parser.c",
            ],
            include_dirs=[f"{GRAMMAR}/src"],
            define_macros=[("Py_LIMITED_API", "0x030B0000"), ("TREE_SITTER_HIDE_SYMBOLS", None)],
            extra_compile_args=["/std:c11", "/utf-8"] if sys.platform == "win32" else ["-std=c11"],
            py_limited_api=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
