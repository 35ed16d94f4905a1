"""Random `.sharing` programs, which the checker itself prunes until they are well typed."""

import random

from fickle.sharing.cores import Core
from fickle.sharing.file import SharingFile
from fickle.sharing.program import Program
from fickle.source.text import Text

FIELDS, METHODS = "abcd", "mnop"


def checked(text):
    return Program(SharingFile("test.sharing", Text.of(text)))


def draft(seed):
    """One statement a line. A method calls only later ones, so every run ends."""
    choose = random.Random(seed)
    core = choose.choice(list(Core))
    words, names = core.words, ["A", "B", "ATraits", "C", "D"][: choose.randint(2, 5)]
    usual_type = {field: choose.choice(names) for field in FIELDS}

    def path():
        return ".".join(choose.choices(FIELDS, k=choose.choice([1, 1, 1, 2])))

    def statement(rank):
        field, later = choose.choice(FIELDS), choose.choice(METHODS[rank + 1 :] or ["none"])
        overridden = words.overridden + ("." if core is Core.INHERITANCE else " ")
        return choose.choice(
            [
                f"{field} = {words.create} {usual_type[field]};",
                f"{path()} = {words.create} {choose.choice(names)};",
                f"{path()} = {choose.choice([words.receiver, path()])};",
                f"{choose.choice(['', field + '.'])}{later}();",
                f"{overridden}{choose.choice(METHODS[max(rank, 0) :][:2])}();",
            ]
        )

    lines, fields_of, ranked = [], {}, choose.sample(names, len(names))
    parents = {name: choose.choice([None, *ranked[:index] * 2]) for index, name in enumerate(ranked)}
    for name in ranked:
        fields_of[name] = {*fields_of.get(parents[name], ()), *choose.sample(FIELDS, choose.randint(0, 3))}
    for name in names:
        link = f" {words.link} {parents[name]}" if parents[name] else ""
        lines.append(f"{words.entity} {name} /* head of {name} */{link} {{")
        for field in sorted(fields_of[name].difference(fields_of.get(parents[name], ()))):
            of = choose.choice([usual_type[field]] * 4 + names)
            lines.append(f"{choose.choice(['', words.shared])} {of} {field}; // {name}.{field}")
        for method in choose.sample(METHODS, choose.randint(0, 4)):
            body = [statement(METHODS.index(method)) for _ in range(choose.randint(0, 3))]
            lines += [f"// {name}.{method}", f"{method}() {{", *body, "/* done */ }"]
        lines.append("}")
    start = [f"{field} = {words.create} {usual_type[field]};" for field in FIELDS]
    return [*lines, *start, *[statement(-1) for _ in range(12)]]


def well_typed(seed):
    lines = draft(seed)
    while (program := checked("\n".join(lines))).errors:
        error = program.errors[0]
        # Dropping the use rather than the creation keeps programs that create things.
        span = error.related[0].at.span if error.code == "not-concrete" else error.span
        del lines[program.file.text.line_of(span.start)]
    assert not program.file.errors
    return program
