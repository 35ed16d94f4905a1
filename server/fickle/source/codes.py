"""The table of diagnostic codes. A code, once released, keeps its spelling and meaning."""

from __future__ import annotations

from enum import Enum, StrEnum


class Severity(Enum):
    """How serious a diagnostic is. Only an error keeps a program from running."""

    ERROR = "error"
    WARNING = "warning"
    HINT = "hint"


class Code(StrEnum):
    """The name of the rule that a diagnostic is about. Each has a page in `explanations/`."""

    SYNTAX_ERROR = "syntax-error"
    WRONG_DIALECT = "wrong-dialect"
    BAD_MODIFIER = "bad-modifier"
    LIMIT_EXCEEDED = "limit-exceeded"
    ENCODING = "encoding"
    UNREADABLE_FILE = "unreadable-file"
    BAD_MANIFEST = "bad-manifest"
    BAD_MARK = "bad-mark"

    UNKNOWN_CLASS = "unknown-class"
    AMBIGUOUS_CLASS = "ambiguous-class"
    CYCLIC_INHERITANCE = "cyclic-inheritance"
    DUPLICATE_DECLARATION = "duplicate-declaration"
    OVERRIDE_SIGNATURE = "override-signature"
    ABSTRACT_NOT_IMPLEMENTED = "abstract-not-implemented"
    ABSTRACT_INSTANTIATION = "abstract-instantiation"
    PRIVATE_ACCESS = "private-access"
    ARGUMENT_COUNT = "argument-count"
    TYPE_MISMATCH = "type-mismatch"
    UNKNOWN_NAME = "unknown-name"
    UNKNOWN_MEMBER = "unknown-member"
    THIS_UNAVAILABLE = "this-unavailable"
    MISPLACED_STATEMENT = "misplaced-statement"
    UNHANDLED_EXCEPTION = "unhandled-exception"
    DOUBLE_NEGATION = "double-negation"
    IDLE_SPAWN = "idle-spawn"
    JAVA_MEANING = "java-meaning"

    BAD_HIERARCHY = "bad-hierarchy"
    STATE_CLASS_AS_TYPE = "state-class-as-type"
    EFFECT_NOT_ROOT = "effect-not-root"
    EFFECT_OVERLAP = "effect-overlap"
    MISSING_RECEIVE_EFFECT = "missing-receive-effect"
    OVERRIDE_EFFECT = "override-effect"
    EFFECT_EXCEEDED = "effect-exceeded"
    BAD_RECLASSIFICATION = "bad-reclassification"
    MEMBER_NOT_IN_STATE = "member-not-in-state"
    WRONG_STATE = "wrong-state"
    BAD_PROMISE = "bad-promise"
    BROKEN_PROMISE = "broken-promise"
    STATEMENT_POSITION = "statement-position"
    EFFECT_TOO_WIDE = "effect-too-wide"

    METATYPE_IN_USER_CODE = "metatype-in-user-code"
    MISSING_LOAD_CLASS = "missing-load-class"
    CLASS_NOT_FOUND = "class-not-found"
    LOADER_DIVERGES = "loader-diverges"
    WRONG_CLASS_LOADED = "wrong-class-loaded"
    LOADER_CONFLICT = "loader-conflict"
    LOADER_MISMATCH = "loader-mismatch"
    CLASS_NOT_LOADED = "class-not-loaded"
    UNDECLARED_CLASS_NAME = "undeclared-class-name"
    CATCH_MISSES_TWIN = "catch-misses-twin"

    UNKNOWN_STATE = "unknown-state"
    STATE_ATTRIBUTES_DIFFER = "state-attributes-differ"
    CONSTRUCTOR_SETS_NO_STATE = "constructor-sets-no-state"
    ATTRIBUTE_NOT_IN_STATE = "attribute-not-in-state"
    UNREACHABLE_STATE = "unreachable-state"
    DEAD_END_STATE = "dead-end-state"

    MIXED_CORES = "mixed-cores"
    NOT_CONCRETE = "not-concrete"
    NOT_TRANSLATABLE = "not-translatable"
    WRITTEN_BY_DELEGATION = "written-by-delegation"

    @property
    def severity(self) -> Severity:
        return _NOT_ERRORS.get(self, Severity.ERROR)


_NOT_ERRORS = {
    Code.STATEMENT_POSITION: Severity.WARNING,
    Code.DOUBLE_NEGATION: Severity.WARNING,
    Code.IDLE_SPAWN: Severity.WARNING,
    Code.ENCODING: Severity.HINT,
    Code.BAD_MARK: Severity.HINT,
    Code.UNREACHABLE_STATE: Severity.HINT,
    Code.DEAD_END_STATE: Severity.HINT,
    Code.CLASS_NOT_LOADED: Severity.HINT,
    Code.UNDECLARED_CLASS_NAME: Severity.HINT,
    Code.CATCH_MISSES_TWIN: Severity.HINT,
    Code.WRITTEN_BY_DELEGATION: Severity.HINT,
    Code.JAVA_MEANING: Severity.HINT,
    Code.EFFECT_TOO_WIDE: Severity.HINT,
}
