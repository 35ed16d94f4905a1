"""Random programs whose main thread waits in `join()`, or whose threads may be idle."""

from random import Random

from random_programs import fickle_program, statej_program
from random_threads import threaded_program


def joining_program(seed, dialect):
    if seed % 2:
        return threaded_program(seed, dialect) + "\njoin(); print(w.x);"
    write = fickle_program if dialect == "fickle" else statej_program
    return write(seed) + '\nprint("joining"); join(); print(x);'


def marked_program(seed):
    """A StateJ program that has the mark `may-wait` on some of its lines."""
    random = Random(seed)
    text = statej_program(seed) + random.choice(["", "\njoin();"])
    return "\n".join(line + " //~ may-wait" * (random.random() < 0.4) for line in text.splitlines())
