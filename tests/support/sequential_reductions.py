"""Reading the records of a reduction that has one thread."""


def rules(reduction):
    return [step.rule for step in reduction.steps]


def part(configuration, label):
    found = next(one for one in configuration.parts if one.label == label)
    return {entry.key: str(entry.term) for entry in found.entries}


def redexes(configuration):
    pending = [entry.term for one in configuration.parts for entry in one.entries]
    for term in pending:
        pending += [piece for piece in term.pieces if not isinstance(piece, str)]
    return [str(term) for term in pending if term.redex_of]


def redex_sequence(reduction):
    """Before each step, exactly one term is marked."""
    before = [reduction.start, *[step.after for step in reduction.steps]][:-1]
    assert all(len(redexes(one)) == 1 and one.movable == (1,) for one in before)
    return [redexes(one)[0] for one in before]
