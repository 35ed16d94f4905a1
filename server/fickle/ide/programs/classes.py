"""Runs, explores, reduces and translates the programs that have classes: `.fickle`, `.statej` and `.mcl`.

Each translator and each calculus is imported only when it is needed, so that a run starts quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from pathlib import PurePath

from ...calculus.records import ReduceOptions, Reduction
from ...check.model.symbols import Class
from ...machine.compile.bodies import image_of
from ...machine.explore.explorer import explore
from ...machine.replay.endings import replay, require_fit
from ...machine.replay.naming import with_names
from ...machine.replay.schedule_file import Schedule
from ...machine.replay.story import Story, rule_name, tell
from ...machine.replay.tidying import tidied
from ...machine.runtime import schedulers
from ...machine.runtime.allowance import Allowance
from ...machine.runtime.image import Image
from ...machine.runtime.outcomes import Halt
from ...machine.runtime.state import Event, Machine
from ...project.analysis import Analysis
from ...project.linking import link
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.wording import closest, did_you_mean
from ...translate import WAKEUPS
from ..records import RefusedError
from .program import ExploreOptions, Findings, HasErrorsError, Program, RunOptions, findings_of


class ClassProgram(Program):
    """A `.fickle`, `.statej` or `.mcl` program, which the machine runs. `Program` describes each request."""

    def __init__(self, analysis: Analysis, path: str, unchecked: bool, name: str) -> None:
        linked = link(analysis, path)
        if linked is None:
            raise RefusedError(f"there is no file `{name}`")
        self._linked = linked
        self._obstacles = [] if unchecked and linked.is_runnable else linked.errors
        self.has_main = linked.main is not None
        self.files, self._analysis = linked.paths, analysis

    def image(self, for_debugging: bool = False) -> Image:
        """Compile the program for the machine. Raise `HasErrorsError` if its errors keep it from running."""
        self.check()
        return image_of(self._linked, for_debugging)

    def run(self, write: Callable[[str], None], options: RunOptions) -> Halt | None:
        image, schedule, show = self.image(), options.schedule, options.trace
        trace = (lambda event: show(self._with_papers_rule_name(event))) if show else None
        self.require_methods(options.may_wait)
        machine = Machine(image, write, (schedule or options).synchronised, trace)
        if options.most_words:
            machine.allowance = Allowance(options.most_words, machine.words_held)

        def run_on(chosen: Machine, after_turn: Callable[[], object] = tuple) -> Halt | None:
            if schedule is None:
                return schedulers.run(chosen, options.seed, options.max_steps, after_turn)
            return replay(chosen, schedule, options.max_steps)

        if schedule is not None:
            require_fit(image, schedule)
        halt = run_on(machine, options.after_turn)
        with deep_recursion():
            return with_names(schedulers.unless_idle(machine, halt, options.may_wait), machine, run_on)

    def require_methods(self, may_wait: tuple[str, ...]) -> None:
        """Raise `RefusedError` unless each name is the `Class.method` of one of the program's methods."""
        for given in may_wait:
            if problem := _no_such_method(given, self._linked.classes):
                raise RefusedError(f"no thread can wait for `{given}`: {problem}")

    def run_in_cms(self, write: Callable[[str], None], max_steps: int | None = None) -> Halt | None:
        from ...calculus.cms.core import printed_text
        from ...calculus.cms.rules import reduce
        from ...translate.cms import to_cms

        self._require_no_errors()
        try:
            write(printed_text(reduce(to_cms(self._linked), max_steps)))
        except Halt as halt:
            return halt
        return None

    def reduce(self, options: ReduceOptions) -> Reduction:
        is_request = options.request is not None
        if not is_request:
            self.check()
        if is_request or options.engine == "cms" or self._linked.file.dialect is Dialect.MCL:
            from .mcl import reduce_mcl

            return reduce_mcl(self._linked, options)
        from ...calculus.objects.running import reduce

        return reduce(self._linked, options)

    def explore(self, options: ExploreOptions) -> Findings:
        image = self.image()
        self.require_methods(options.may_wait)
        found = explore(image, **options._asdict())
        return findings_of(found, options, partial(self._story, image), partial(tidied, image))

    def translate(self, target: str, wakeup: str | None = None, package: str | None = None) -> dict[str, str]:
        if target not in ("java", "cms"):
            raise RefusedError(f"`--to {target}` translates `.sharing` files")
        self._require_no_errors()
        return self._to_java(wakeup, package) if target == "java" else self._to_cms()

    def _require_no_errors(self) -> None:
        """Raise `HasErrorsError` for any error, even with `unchecked`: no translator can pass over one."""
        if self._linked.errors:
            raise HasErrorsError(self._linked.errors)

    def _to_java(self, wakeup: str | None, package: str | None) -> dict[str, str]:
        """Give the Java sources by file name. `wakeup` chooses how StateJ's waiting calls are woken."""
        from ...translate.java import to_java

        if wakeup and self._linked.file.dialect is not Dialect.STATEJ:
            raise RefusedError("`--wakeup` is for `.statej` programs, whose calls wait for states")
        return to_java(self._linked, wakeup or WAKEUPS[0], package)

    @deep_recursion()
    def _to_cms(self) -> dict[str, str]:
        """Give the text of the program's translation to CMS, under its file name."""
        from ...calculus.cms.terms import configuration_text
        from ...translate.cms import to_cms

        return {f"{PurePath(self._linked.file.path).stem}.cms": configuration_text(to_cms(self._linked))}

    def _story(self, image: Image, schedule: Schedule) -> Story:
        """Give the story of a failing schedule, with the rules named as in the dialect's paper."""
        story = tell(image, schedule)
        return story._replace(events=[self._with_papers_rule_name(event) for event in story.events])

    def _with_papers_rule_name(self, event: Event) -> Event:
        return event._replace(rule=rule_name(event, self._linked.file.dialect))


def _no_such_method(given: str, classes: Collection[Class]) -> str | None:
    """Say why `given` is no `Class.method` of these classes, or give None if it is one."""
    owner, _, name = given.partition(".")
    if not (owner and name):
        return "name a class and its method, as in `Queue.take`"
    owners = [cls for cls in classes if cls.name == owner]
    if not owners:
        problem, wrong, known = f"there is no class `{owner}`", owner, [cls.name for cls in classes]
    elif any(cls.find_method(name) for cls in owners):
        return None
    else:
        known = [one for cls in owners for above in cls.ancestors() for one in above.members.methods]
        problem, wrong = f"`{owner}` has no method `{name}`", name
    meant = closest(wrong, known)
    return f"{problem}. {did_you_mean(wrong, meant)}" if meant else problem
