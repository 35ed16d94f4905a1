"""Keywords, and snippets for the constructs that they begin."""

from __future__ import annotations

from ...records import Item, ItemKind


def keywords(*words: str) -> list[Item]:
    return [Item(word, ItemKind.KEYWORD) for word in words]


def _snippet(label: str, body: str) -> Item:
    return Item(label, ItemKind.SNIPPET, snippet=body)


STATEMENTS = [
    *keywords("if", "while", "for", "try", "throw", "assert"),
    _snippet("if (…) {…}", "if (${1:condition}) {\n\t$0\n}"),
    _snippet("if (…) {…} else {…}", "if (${1:condition}) {\n\t$2\n} else {\n\t$0\n}"),
    _snippet("while (…) {…}", "while (${1:condition}) {\n\t$0\n}"),
    _snippet("for (…) {…}", "for (int ${1:i} := 0; $1 < ${2:count}; $1++) {\n\t$0\n}"),
    _snippet("try {…} catch", "try {\n\t$1\n} catch (${2:Exception} ${3:e}) {\n\t$0\n}"),
]

CLASSES = [
    *keywords("class", "root", "state", "abstract", "public"),
    _snippet("class … {…}", "class ${1:Name} {\n\t$0\n}"),
    _snippet("root class … {…}", "root class ${1:Name} {\n\t$0\n}"),
    _snippet("state class … {…}", "state class ${1:Name} extends ${2:Root} {\n\t$0\n}"),
]

METHOD = _snippet("method", "${1:void} ${2:name}($3) {\n\t$0\n}")


def constructor(class_name: str) -> Item:
    return _snippet("constructor", class_name + "($1) {\n\t$0\n}")
