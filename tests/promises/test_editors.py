import json
import os
import subprocess
from pathlib import Path

from tools import need

REPOSITORY = Path(__file__).parents[2]


def allowed(properties):
    """Each setting of a JSON schema, with the types and values that it takes."""
    for name, schema in properties.items():
        types = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
        yield from (f"{name} takes {one}" for one in [*types, *map(json.dumps, schema.get("enum", ()))])


def test_vs_code(still_offers):
    package = json.loads((REPOSITORY / "vscode-extension/package.json").read_text("utf-8"))
    offers = package["contributes"]
    sections = (
        offers["configuration"] if isinstance(offers["configuration"], list) else [offers["configuration"]]
    )
    (debugger,) = [one for one in offers["debuggers"] if one["type"] == "fickle"]
    launch = debugger["configurationAttributes"]["launch"]
    assert set(launch.get("required", ())) <= {"program"}
    found = {
        "command": {one["command"] for one in offers["commands"]},
        "setting": {fact for section in sections for fact in allowed(section["properties"])},
        "language": {f"{one['id']} {suffix}" for one in offers["languages"] for suffix in one["extensions"]},
        "modifier": {one["id"] for one in offers["semanticTokenModifiers"]},
        "launch": set(allowed(launch["properties"])),
    }
    still_offers("vscode", found)


def test_neovim(tmp_path, still_offers):
    program = need("nvim")
    homes = {f"XDG_{kind}_HOME": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    script, plugin = Path(__file__).with_name("neovim.lua"), REPOSITORY / "neovim-plugin"
    printed = subprocess.check_output(
        [program, "--clean", "-l", script, plugin], env=os.environ | homes, encoding="utf-8", timeout=60
    )
    still_offers("neovim", set(printed.splitlines()))
