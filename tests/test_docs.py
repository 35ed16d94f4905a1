import re
from pathlib import Path

import pytest
from markers import assert_marked

ROOT = Path(__file__).parents[1]
REFERENCES = ["README.md", "docs/language.md", "docs/loaders.md", "docs/statej.md", "docs/sharing.md"]
EXAMPLE = re.compile(r"^```(fickle|statej|mcl|sharing)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", REFERENCES)
def test_examples_have_exactly_their_marked_errors(page):
    examples = EXAMPLE.findall((ROOT / page).read_text("utf-8"))
    assert examples
    for dialect, source in examples:
        assert_marked(source, dialect)


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
