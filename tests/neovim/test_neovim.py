"""Runs each scenario of scenarios.lua in a real Neovim, set up as the docs say, against the real server."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

HERE = Path(__file__).parent
REPOSITORY = HERE.parents[1]
SCENARIOS = HERE / "scenarios.lua"
NAMES = re.findall(r"^function scenarios\.(\w+)", SCENARIOS.read_text("utf-8"), re.MULTILINE)
PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])


def neovim(home, folder, *arguments):
    program = shutil.which("nvim", path=PATH)
    assert program, "these tests need Neovim 0.11 or later"
    environment = {f"XDG_{kind}_HOME": str(home / kind) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    result = subprocess.run(
        [program, "--headless", "-n", "-i", "NONE", "-u", home / "init.lua", *arguments],
        cwd=folder,
        env={**os.environ, **environment, "PATH": PATH},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert result.returncode == 0, result.stderr
    return result.stderr


def new_home(folder):
    set_up = re.search(r"```lua\n(.*?)```", (REPOSITORY / "docs/neovim.md").read_text("utf-8"), re.DOTALL)[1]
    (folder / "init.lua").write_text(set_up.replace("/path/to/fickle", REPOSITORY.as_posix()), "utf-8")
    return folder


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = new_home(tmp_path_factory.mktemp("home"))
    assert "Built the Fickle parser" in neovim(folder, folder, "+FickleBuildParser", "+quit")
    return folder


@pytest.mark.parametrize("name", NAMES)
def test_scenario(name, home, tmp_path):
    project = shutil.copytree(HERE / "project", tmp_path / "project")
    if name.startswith("unbuilt"):
        home = new_home(tmp_path)
    neovim(home, project, "-l", SCENARIOS, name)


def test_the_whole_repository_is_a_plugin(tmp_path):
    (tmp_path / "init.lua").write_text(f"vim.opt.runtimepath:append([[{REPOSITORY}]])", "utf-8")
    project = shutil.copytree(HERE / "project", tmp_path / "project")
    neovim(tmp_path, project, "-l", SCENARIOS, "a_problem_leads_to_its_explanation")
