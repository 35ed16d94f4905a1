"""Sphinx's settings. Its source is what gather.ts makes of docs/."""

import json
import re
from pathlib import Path

from pygments import token
from pygments.lexer import RegexLexer, words
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

GRAMMAR = Path(__file__).parents[2] / "tree-sitter-fickle"

project = "Fickle"
extensions = ["myst_parser"]
myst_heading_anchors = 4
smartquotes = False
highlight_language = "text"
templates_path = ["templates"]

html_theme = "furo"
html_title = "Fickle manual"
html_favicon = "../playground/icon.svg"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_js_files = ["manual.js"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_sidebars = {
    "**": [
        "sidebar/brand.html",
        "playground.html",
        "sidebar/search.html",
        "sidebar/scroll-start.html",
        "navigation.html",
        "sidebar/scroll-end.html",
    ]
}
pygments_style = "a11y-light"
pygments_dark_style = "github-dark"


class SearchWithSymbols(SearchEnglish):
    """English in which the languages' symbols, such as `⇓` and `!!`, are words that can be searched for."""

    SYMBOLS = r"!!|:=|//~|[\u2190-\u22ff\u27e8\u27e9]"
    """The range holds Unicode's arrows and mathematical operators. Python and JavaScript read this alike."""

    js_splitter_code = rf"""
        function splitQuery(query) {{
          return query.match(new RegExp({json.dumps(SYMBOLS)} + "|[\\p{{L}}\\p{{N}}_]+", "gu")) ?? [];
        }}
    """

    def split(self, input: str) -> list[str]:
        return re.findall(rf"{self.SYMBOLS}|\w+", input)


def lexer(grammar: Path, *built_ins: str) -> type[RegexLexer]:
    """A Pygments lexer for the grammar in this folder, which also colours `built_ins` as keywords.

    The keywords are read from the grammar, so that a new one needs no change here.
    """
    rules = json.dumps(json.loads((grammar / "src/grammar.json").read_text("utf-8"))["rules"])
    keywords = set(re.findall(r'"type": "STRING", "value": "([A-Za-z]+)"', rules)) - {"root", "state"}
    patterns = [
        (r"\s+", token.Whitespace),
        (r"//.*|/\*(?s:.*?)\*/", token.Comment),
        (r'"(\\.|[^"\\\n])*"', token.String),
        (r"\d+", token.Number),
        (r"⇓|!!|[⟨⟩]|(root|state|var|instanceof)(?= +\w)", token.Keyword),
        (words([*sorted(keywords), *built_ins], suffix=r"\b"), token.Keyword),
        (r"[A-Z]\w*", token.Name.Class),
        (r"\w+", token.Name),
        (r".", token.Punctuation),
    ]
    return type("Lexer", (RegexLexer,), {"tokens": {"root": patterns}})


def setup(app: Sphinx) -> None:
    """Tell Sphinx how to colour the code blocks of each dialect, and how to search for their symbols."""
    app.add_search_language(SearchWithSymbols)
    for dialect in ("fickle", "statej"):
        app.add_lexer(dialect, lexer(GRAMMAR))
    app.add_lexer("mcl", lexer(GRAMMAR, "cname", "cdec", "defineClass", "getClassDec", "hasClassDec"))
    app.add_lexer("sharing", lexer(GRAMMAR / "sharing"))
