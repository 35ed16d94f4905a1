"""Gives the results of tests as JUnit's XML, with a suite for each test, or for each submission."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..console import visible
from .results import CaseResult


def results_as_junit(results: Sequence[CaseResult]) -> str:
    root = Element("testsuites", _counts(results), name="fickle test")
    for name, group in groupby(results, lambda result: result.submission or result.path):
        cases = list(group)
        suite = SubElement(root, "testsuite", _counts(cases), name=_legal(name))
        for result in cases:
            owner = f"{result.submission}: {result.path}" if result.submission else result.path
            place = {"file": _legal(result.path), "line": str(result.line)}
            case = SubElement(suite, "testcase", place, classname=_legal(owner), name=_legal(result.case))
            if not result.passed:
                failure = SubElement(case, "failure", message=_legal(result.message))
                failure.text = "\n".join(map(_legal, [result.message, *result.details.splitlines()]))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def _counts(results: Sequence[CaseResult]) -> dict[str, str]:
    failures = sum(not result.passed for result in results)
    return {"tests": str(len(results)), "failures": str(failures), "errors": "0"}


def _legal(line: str) -> str:
    """A line with stand-ins for the characters that XML cannot hold, even escaped."""
    return re.sub("[\ufffe\uffff]", lambda found: f"<U+{ord(found[0]):04X}>", visible(line))
