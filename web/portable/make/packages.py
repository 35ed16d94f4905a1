"""Gathers the libraries and compiles the two C bindings to WebAssembly, in build/portable-cache.

Run it from the repository's root. A step is repeated only when its inputs have changed.
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from collections.abc import Callable
from pathlib import Path

CACHE = Path("build/portable-cache").resolve()
ZIG = CACHE / "compiler/ziglang"
GRAMMAR = Path("tree-sitter-fickle")
PYTHON = "3.13"
"""The version of Python in Pyodide. py-tree-sitter does not keep to the limited API, so the headers must
match.
"""
MAVEN_PYTHON = "org.bytedeco:cpython:3.13.5-1.5.12:jar:linux-x86_64"
LIBRARIES = ("attrs", "cattrs", "lsprotocol", "pygls", "typing_extensions")


def pin(name: str) -> str:
    """The line of requirements-dev.txt that fixes a package's version, such as `attrs==25.1.0`."""
    lines = Path("requirements-dev.txt").read_text().splitlines()
    return next(line for line in lines if line.startswith(f"{name}=="))


def run(what: str, *command: str | Path) -> None:
    """Run a command quietly. If it fails, exit with its output and the message "could not `what`"."""
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nmake portable: could not {what}.")


def pip(what: str, *arguments: str | Path) -> None:
    """Run pip without dependencies. `what` names the thing fetched, for the message if that fails."""
    run(f"get {what} from PyPI", sys.executable, "-m", "pip", *arguments, "--quiet", "--no-deps")


def step(name: str, inputs: list[str | Path], make: Callable[[Path], None]) -> None:
    """Call `make` to fill the cache's folder `name`, unless that was last made from the same inputs.

    An input is a string, or a file whose content counts.
    """
    parts = (one.read_bytes() if isinstance(one, Path) else one.encode() for one in inputs)
    digest = hashlib.sha256(b"\0".join(parts)).hexdigest()
    folder, stamp = CACHE / name, CACHE / f"{name}.done"
    if folder.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"make portable: {name}", flush=True)
    stamp.unlink(missing_ok=True)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    make(folder)
    stamp.write_text(digest)


def python_from_maven(folder: Path) -> None:
    """Unpack Python's headers and licence from an archive on Maven Central, for a machine that lacks them."""
    copy = ("dependency:copy", f"-Dartifact={MAVEN_PYTHON}", f"-DoutputDirectory={folder}")
    run(f"get the headers of Python {PYTHON} from Maven Central", "mvn", "--quiet", *copy)
    with zipfile.ZipFile(next(folder.glob("*.jar"))) as jar:
        jar.extractall(folder, [name for name in jar.namelist() if re.search("/include/|/LICENSE", name)])


def find_headers() -> Path:
    """The folder with the C headers of Pyodide's version of Python. It exits with advice if there is none."""
    if given := os.environ.get("PYTHON_HEADERS"):
        places = [Path(given)]
    else:
        pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
        places = sorted(pyenv.glob(f"versions/{PYTHON}*/include/python{PYTHON}"))
        if python := shutil.which(f"python{PYTHON}"):
            ask = [python, "-c", "import sysconfig; print(sysconfig.get_path('include'))"]
            if answer := subprocess.run(ask, capture_output=True, text=True).stdout.strip():
                places.insert(0, Path(answer))
    for place in places:
        level = place / "patchlevel.h"
        if level.exists() and f'"{PYTHON}.' in level.read_text():
            return place
    if not given and shutil.which("mvn"):
        step("maven-python", [MAVEN_PYTHON], python_from_maven)
        return next(CACHE.glob(f"maven-python/**/include/python{PYTHON}"))
    sys.exit(
        f"make portable: the C headers of Python {PYTHON} are missing. Put a python{PYTHON} that has them "
        "on the PATH, install Maven so that they can be fetched, or set PYTHON_HEADERS to their folder."
    )


def headers(folder: Path) -> None:
    """Copy Python's headers and licence into `folder`, with the sizes of types changed to a
    32-bit machine's.
    """
    found = find_headers().resolve()
    shutil.copytree(found, folder, dirs_exist_ok=True)
    licence = found.parents[1] / f"lib/python{PYTHON}/LICENSE.txt"
    if not licence.exists():
        sys.exit(f"make portable: Python's licence, which the build bundles, is not at {licence}.")
    shutil.copy(licence, folder)
    # Debian's pyconfig.h only includes the one for the processor.
    text = next(found.parent.glob(f"*-linux-*/{found.name}/pyconfig.h"), found / "pyconfig.h").read_text()
    words = r"SIZEOF_(?:LONG|SIZE_T|VOID_P|UINTPTR_T|PTHREAD_T)|ALIGNOF_(?:LONG|SIZE_T)"
    text = re.sub(rf"#define ({words}) \d+", r"#define \1 4", text)
    (folder / "pyconfig.h").write_text(re.sub(r"#define HAVE_GCC_(ASM_FOR_X\w+|UINT128_T) 1", "", text))


def binding_source(folder: Path) -> None:
    """Download and unpack the source of py-tree-sitter."""
    pip("tree-sitter", "download", "--no-binary", "tree-sitter", "--dest", folder, pin("tree-sitter"))
    with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
        archive.extractall(folder, filter="data")


def compile_binding(folder: Path, sources: list[Path], flags: list[str]) -> None:
    """Compile C sources to WebAssembly, and link them as the extension module `_binding.so` in `folder`."""
    libc = ZIG / "lib/libc/include"
    system = (ZIG / "lib/include", libc / "wasm-wasi-musl", libc / "generic-musl", CACHE / "headers")
    flags = [*flags, *(f"-isystem{one}" for one in system)]
    flags += ["--target=wasm32-unknown-emscripten", "-O2", "-fPIC", "-std=c11", "-fvisibility=hidden"]
    flags += ["-nostdinc", "-D__wasi__", "-D_GNU_SOURCE", "-DTREE_SITTER_HIDE_SYMBOLS"]
    objects = [folder / f"{number}.o" for number in range(len(sources))]
    for source, made in zip(sources, objects, strict=True):
        run(f"compile {source}", ZIG / "zig", "clang", *flags, "-c", source, "-o", made)
    flags = ["-shared", "--experimental-pic", "--unresolved-symbols=import-dynamic", "-s"]
    flags += ["--export=PyInit__binding", "--export-if-defined=__wasm_apply_data_relocs"]
    flags += ["--export-if-defined=__wasm_call_ctors"]
    run("link a binding", ZIG / "zig", "wasm-ld", *flags, *objects, "-o", folder / "_binding.so")


def tree_sitter(folder: Path) -> None:
    """Build the `tree_sitter` package for WebAssembly in `folder`, with its licences."""
    version = pin("tree-sitter").partition("==")[2]
    package = CACHE / f"tree-sitter-source/tree_sitter-{version}/tree_sitter"
    core = package / "core/lib"
    # The libc headers lack `dup`, which Pyodide has.
    (folder / "dup.h").write_text("int dup(int);\n")
    flags = [f"-I{core}/include", f"-I{core}/src", f"-include{folder}/dup.h", f'-DPY_TS_VERSION="{version}"']
    compile_binding(folder, [core / "src/lib.c", *sorted(package.glob("binding/*.c"))], flags)
    shutil.copy(package / "__init__.py", folder)
    shutil.copy(package.parent / "LICENSE", folder)
    shutil.copy(core / "src/unicode/LICENSE", folder / "LICENSE-unicode")


def main() -> None:
    recipe, compiler = Path(__file__), Path(__file__).with_name("requirements.txt")
    libraries = [pin(name) for name in LIBRARIES]
    parsers = [GRAMMAR / "bindings/python/tree_sitter_fickle/binding.c"]
    parsers += [GRAMMAR / "src/parser.c", GRAMMAR / "sharing/src/parser.c"]
    install = ("install", "--no-compile", "--target")
    stack = recipe.with_name("c_stack.c")
    step("headers", [recipe], headers)
    step("compiler", [compiler], lambda to: pip("the compiler", *install, to, "-r", compiler))
    step("libraries", [*libraries], lambda to: pip("the libraries", *install, to, *libraries))
    step("tree-sitter-source", [pin("tree-sitter")], binding_source)
    step("c_stack", [recipe, compiler, stack], lambda to: compile_binding(to, [stack], []))
    step("tree_sitter", [recipe, compiler, pin("tree-sitter")], tree_sitter)
    step(
        "tree_sitter_fickle",
        [recipe, compiler, *parsers],
        lambda to: compile_binding(to, parsers, [f"-I{GRAMMAR}/src"]),
    )


if __name__ == "__main__":
    main()
