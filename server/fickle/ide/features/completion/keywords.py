"""The completions for keywords, and snippets for the constructs that they begin."""

from __future__ import annotations

from ....source.dialect import Dialect
from ...records import Completion, CompletionKind


def keywords(*words: str) -> list[Completion]:
    """Make a completion for each of these keywords."""
    return [Completion(word, CompletionKind.KEYWORD) for word in words]


def _snippet(label: str, body: str) -> Completion:
    """Make a completion that inserts `body`, in which `$1` and the like are tab stops."""
    return Completion(label, CompletionKind.SNIPPET, snippet=body)


_IF_ELSE = _snippet("if (…) {…} else {…}", "if (${1:condition}) {\n\t$2\n} else {\n\t$0\n}")
_CLASS = _snippet("class … {…}", "class ${1:Name} {\n\t$0\n}")

STATEMENTS = [
    *keywords("if", "while", "for", "try", "throw", "assert"),
    _snippet("if (…) {…}", "if (${1:condition}) {\n\t$0\n}"),
    _IF_ELSE,
    _snippet("while (…) {…}", "while (${1:condition}) {\n\t$0\n}"),
    _snippet("for (int i …) {…}", "for (int ${1:i} := 0; $1 < ${2:count}; $1++) {\n\t$0\n}"),
    _snippet("try {…} catch", "try {\n\t$1\n} catch (${2:Exception} ${3:e}) {\n\t$0\n}"),
]

_CLASSES: dict[Dialect | None, list[Completion]] = {
    Dialect.FICKLE: [
        _snippet("root class … {…}", "root class ${1:Name} {\n\t$0\n}"),
        _snippet("state class … {…}", "state class ${1:Name} extends ${2:Root} {\n\t$0\n}"),
        _snippet(
            "family of a root and two states",
            "abstract root class ${1:Root} {\n\tabstract void ${2:toggle}();\n}\n\n"
            "state class ${3:Off} extends $1 {\n\tvoid $2() { this⇓${4:On} }\n}\n\n"
            "state class $4 extends $1 {\n\tvoid $2() { this⇓$3 }\n}",
        ),
    ],
    Dialect.STATEJ: [
        _snippet("state class … {…}", "state class ${1:Name} {\n\tstate ${2:FIRST} {\n\t\t$0\n\t}\n}"),
    ],
    Dialect.MCL: [
        _snippet(
            "loader",
            "class ${1:Name} {\n\tstatic class loadClass(cname c) { defineClass(getClassDec(c)) }\n}",
        ),
        _snippet(
            "child-first loader",
            "class ${1:Name} {\n\tstatic class loadClass(cname c) {\n"
            "\t\tif (hasClassDec(c)) defineClass(getClassDec(c)) else ${2:Parent}.loadClass(c)\n\t}\n}",
        ),
    ],
}

MCL_SNIPPETS = (_IF_ELSE, _CLASS, *_CLASSES[Dialect.MCL])
"""The only snippets whose text is valid MCL."""

BECOME = {
    Dialect.FICKLE: _snippet("become: this⇓…", "this⇓${1:State}"),
    Dialect.STATEJ: _snippet("become: this!!…", "this!!${1:STATE}($2)"),
}
EFFECT = _snippet("effect ⟨{…}, {…}⟩", "⟨{$1}, {$2}⟩")
VAR = _snippet("var … := …", "var ${1:name} := $0")
STATE = _snippet("state … {…}", "state ${1:NAME}($2) {\n\t$0\n}")
METHOD = _snippet("method", "${1:void} ${2:name}($3) {\n\t$0\n}")


def class_kinds(dialect: Dialect | None) -> list[str]:
    """Give those of the words `root` and `state` that a dialect allows before `class`."""
    return ["root"] * (dialect is Dialect.FICKLE) + ["state"] * (dialect is not Dialect.MCL)


def class_starts(dialect: Dialect | None) -> list[Completion]:
    """Offer the keywords and snippets that begin a class in a dialect."""
    words = keywords("class", *class_kinds(dialect), "abstract", "public")
    return [*words, _CLASS, *_CLASSES.get(dialect, [])]


def promise(subject: str) -> Completion:
    """Make the snippet for a promise about a parameter, or about the receiver if `subject` is empty."""
    return _snippet(f"{subject}⇓…" if subject else "promise ⇓…", subject + "⇓${1:State}")


def constructor(class_name: str) -> Completion:
    """Make the snippet for an empty constructor of a class."""
    return _snippet("constructor", class_name + "($1) {\n\t$0\n}")
