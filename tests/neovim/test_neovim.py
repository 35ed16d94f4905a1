"""Runs each file of scenarios/ in a real Neovim, set up as the docs say, against the real server."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from tools import PATH, need

HERE = Path(__file__).parent
REPOSITORY = HERE.parents[1]
RUNNER = HERE / "run.lua"
FILES = sorted({path.stem for path in (HERE / "scenarios").glob("*.lua")} - {"building"})


def run_scenarios(home, folder, *arguments):
    program = need("nvim")
    environment = {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    result = subprocess.run(
        [program, "--headless", "-n", "-i", "NONE", "-u", home / "init.lua", "-l", RUNNER, *arguments],
        cwd=folder,
        env={**os.environ, **environment, "PATH": PATH},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert result.returncode == 0, result.stderr


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    set_up = re.search(r"```lua\n(.*?)```", (REPOSITORY / "docs/neovim.md").read_text("utf-8"), re.DOTALL)[1]
    (folder / "init.lua").write_text(set_up.replace("/path/to/fickle", REPOSITORY.as_posix()), "utf-8")
    run_scenarios(folder, folder, "building")
    return folder


@pytest.mark.parametrize("file", FILES)
def test_scenarios(file, home, tmp_path):
    run_scenarios(home, tmp_path, file)


def test_the_whole_repository_is_a_plugin(tmp_path):
    (tmp_path / "init.lua").write_text(f"vim.opt.runtimepath:append([[{REPOSITORY}]])", "utf-8")
    run_scenarios(tmp_path, tmp_path, "documents", "a_problem_leads_to_its_explanation")
