"""Chooses which reduction of an MCL program the options ask for, and refuses those that make no sense."""

from __future__ import annotations

import re
import unicodedata

from ...calculus.cms.reduction import reduce_cms
from ...calculus.mcl.reduction import reduce_main, reduce_request
from ...calculus.mcl.terms import Request
from ...calculus.records import ReduceOptions, Reduction, Simulation
from ...calculus.sequential import require_one_thread
from ...project.linking import Linked
from ...source.wording import closest, did_you_mean, quoted
from ...translate import UntranslatableError
from ...translate.cms import to_cms
from ...translate.cms_simulation import simulate
from ..records import RefusedError
from .program import HasErrorsError, NeedsRequestError

_REQUEST = re.compile(r"\s*([\w$]+)\s*\.\s*loadClass\s*\(\s*([\w$]+)\s*\)\s*")


def reduce_mcl(linked: Linked, options: ReduceOptions) -> Reduction:
    """Reduce one request to a loader, the main expression, or the program's translation to CMS."""
    require_one_thread(options)
    if options.request is not None:
        if options.engine == "cms":
            raise RefusedError("CMS has no requests: the translation answers them all beforehand")
        return _reduce_written_request(linked, options.request, options)
    if linked.main is None:
        raise NeedsRequestError(
            "this file has no top-level expression. Give a request to a loader, such as `App.loadClass(C)`"
        )
    if options.engine != "cms":
        reduction = reduce_main(linked, options)
        return _beside_cms(reduction, linked, options) if options.beside_cms else reduction
    if linked.errors:
        raise HasErrorsError(linked.errors)
    try:
        return reduce_cms(to_cms(linked), options)
    except UntranslatableError as error:
        raise RefusedError(str(error)) from None


def _beside_cms(reduction: Reduction, linked: Linked, options: ReduceOptions) -> Reduction:
    """Give each step of the user level the steps of CMS that simulate it.

    The reduction is given back as it is if the program has errors or no translation.
    """
    if linked.errors:
        return reduction
    try:
        rows = iter(simulate(linked, options).rows[1:])
    except UntranslatableError:
        return reduction
    steps = []
    for step in reduction.steps:
        is_premise = "load" in step.via or "load-err" in step.via
        if not is_premise and (row := next(rows, None)):
            _, lines, (match,) = row
            step = step._replace(in_cms=Simulation(tuple(map(str, lines)), str(match.text)))
        steps.append(step)
    return reduction._replace(steps=tuple(steps))


def _reduce_written_request(linked: Linked, text: str, options: ReduceOptions) -> Reduction:
    """Reduce the request that `text` spells, such as `App.loadClass(C)`, or refuse it.

    Errors in user classes are no obstacle, since a request may be the way to understand one.
    """
    environment, match = linked.environment, _REQUEST.fullmatch(unicodedata.normalize("NFC", text))
    if match is None:
        raise RefusedError(f"`{text}` is no request: name a loader and a class, as in `App.loadClass(C)`")
    if environment is None:
        if linked.errors:
            raise HasErrorsError(linked.errors)
        raise RefusedError("a request needs a `fickle.toml` whose `[loaders]` says where classes are")
    request = Request(match[1], match[2])
    if request.loader not in environment.loaders:
        meant = closest(request.loader, environment.loaders)
        known = f"The loaders are {quoted([*environment.loaders])}."
        advice = did_you_mean(request.loader, meant) if meant else known
        raise RefusedError(f"there is no loader `{request.loader}`. {advice}")
    return reduce_request(environment, request, options)
