"""Verifies a derivation from its printed text alone. It shares no code with the product.

For each step it works out, from the premises' conclusions and the definitions, which side conditions the rule
needs and what it concludes. Of StateJ it takes on trust which states a call or an exception leads to.
"""

import re

from .calls import Calls
from .classes import Classes
from .control import Control
from .declarations import Declarations
from .expressions import Expressions
from .origins import Origins
from .sharing import check_sharing


def _check(classes, step, method, origins):
    rule = step["rule"].replace("-", "_") + "_"
    kind = next(one for one in (Declarations, Expressions, Calls, Control) if hasattr(one, rule))
    kind(classes, step, method, origins).check(rule)


def steps_of(step):
    yield step
    for premise in step["premises"]:
        yield from steps_of(premise)


def verify(derivation, is_sharing=False):
    """Raises `AssertionError` at the first step that does not follow."""
    assert derivation["roots"], "the derivation has no steps"
    classes = Classes(derivation["definitions"], derivation["roots"][0]["conclusion"]["text"])

    def visit(step, method, origins):
        text = step["conclusion"]["text"]
        if step["rule"] == "mdec" and not classes.is_mcl:
            method = re.fullmatch(r"P, (\S+).*? ⊢\S* (.*) ◇", text).groups()
        try:
            if origins is None and "creating" in classes.defined and step["rule"] != "cdec":
                origins = Origins(classes, step)
            check_sharing(classes.defined, step) if is_sharing else _check(classes, step, method, origins)
        except (AssertionError, LookupError, TypeError, AttributeError, ValueError, StopIteration) as error:
            raise AssertionError(f"({step['rule']}) {text} does not follow: {error!r}") from error
        for premise in step["premises"]:
            visit(premise, method, origins)

    for root in derivation["roots"]:
        visit(root, None, None)
    is_papers = not any(step["departure"] for root in derivation["roots"] for step in steps_of(root))
    said = derivation["onlyPapersRules"], "only" in derivation["verdict"], not derivation["departures"]
    assert said == (is_papers,) * 3, "the verdict does not follow"
