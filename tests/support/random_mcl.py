"""Seeded random MCL programs that compute, alone and under loaders."""

import random

OWN = "defineClass(getClassDec(c))"


def _number(rng, callees, depth):
    if depth == 0:
        return rng.choice(["n", "n", "3", "-7", "2000000011"])
    a, b, c = [_number(rng, callees, depth - 1) for _ in "abc"]
    forms = [
        f"({a} {rng.choice('+-*+-*/%')} {b})",
        f"(-({a}))",
        f"(if ({a} < {b} || !({b} != n)) {{ {c} }} else {{ 1 }})",
    ]
    return rng.choice(forms + [f"{callee}({a})" for callee in callees])


def arithmetic_program(seed):
    rng = random.Random(seed)
    return (
        f"class A {{ static int f(int n) {{ {_number(rng, [], 2)} }} "
        f"static int g(int n) {{ {_number(rng, ['f'], 2)} }} }} "
        f"class B {{ static int h(int n) {{ {_number(rng, ['A.f', 'A.g'], 3)} }} }} "
        f'"" + new A() + true + B.h({seed % 4})'
    )


def loaders_and_classes(seed):
    """The first loader has every class, and each later one asks only those before it."""
    rng, names, policies, classes = random.Random(seed), "ABC", {"L0": OWN}, {}

    def number(callees, depth):
        if depth == 0:
            return rng.choice(["n", "n", "3", "-7", "2000000011"])
        a, b, c = [number(callees, depth - 1) for _ in "abc"]
        forms = [
            f"({a} {rng.choice('+++-*-*/%')} {b})",
            f"(if ({a} < {b} || !({b} != n)) {{ {c} }} else {{ 1 }})",
        ]
        return rng.choice(forms + [f"{callee}({a})" for callee in callees])

    for loader in ("L1", "L2"):
        parent = f"{rng.choice([*policies])}.loadClass"
        either = f"if (hasClassDec(c)) {{ {OWN} }} else {{ {parent}(c) }}"
        policies[loader] = rng.choice(
            [
                either,
                f"last({parent}({rng.choice(names)}), {either})",
                f"if (c == {rng.choice(names)}) {{ {parent}(c) }} else {{ {either} }}",
            ]
        )
    for loader in policies:
        for name in names if loader == "L0" else rng.sample(names, 2):
            later = [f"{other}.f" for other in names if other > name]
            classes[f"{loader}/{name}.mcl"] = (
                f"class {name} {{ static int g(int n) {{ {number(later, 1)} }} "
                f"static int f(int n) {{ {number([*later, 'g'], 2)} }} "
                f'static String s() {{ "" + new {rng.choice(names)}() }} }}'
            )
    return policies, classes, f"A.f({seed % 4}) + B.s() + new C() + B.f(5) + C.s()"


def loader_files(policies, classes, main):
    """Texts by path, the main program first. Each loader has its own folder, and the last one is initial."""
    folders = "".join(f'{name} = ["{name}"]\n' for name in policies)
    return {
        "main.mcl": main,
        "fickle.toml": f'[loaders]\nprogram = "loaders.mcl"\ninitial = "{[*policies][-1]}"\n'
        f"[loaders.folders]\n{folders}",
        "loaders.mcl": "".join(
            f"class {name} {{ static class loadClass(cname c) {{ {body} }}\n"
            "static class last(class first, class second) { second } }\n"
            for name, body in policies.items()
        ),
        **classes,
    }


def policy_project(seed):
    return loader_files(*loaders_and_classes(seed))
