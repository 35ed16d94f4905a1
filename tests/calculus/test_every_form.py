"""No table over the terms of Fickle_MT and FSJ can miss a form."""

import pytest
from fickle.calculus.objects.choice import RULES
from fickle.calculus.objects.showing import GROUPING
from fickle.calculus.objects.soundness import expressions, findings
from fickle.calculus.objects.terms import EVALUATED_PARTS, Form


@pytest.mark.parametrize("table", [EVALUATED_PARTS, RULES, GROUPING], ids=["contexts", "rules", "grouping"])
def test_every_table_names_every_form(table):
    assert set(table) == set(Form)


def test_every_form_has_a_typing_rule_or_is_ours():
    assert set(expressions.RULES) == set(Form) - set(findings.CONSTRUCTS_OF_OURS)
