from fickle.calculus.cms.reduction import reduce_cms
from fickle.calculus.records import ReduceOptions
from fickle.cms import Basic, Const, Link, Module, Operator, Sum, Var
from fickle.translate.cms import to_cms
from programs import linked
from sequential_reductions import part, redex_sequence, rules


def doubling(variable):
    """The shape of Fagorzi and Zucca's two examples: one input is at hand, and the other needs a sum."""
    module = Module({"near": "N", "far": "F"}, {"N": Const(value=7)})
    inner = Basic(module, Operator("+", (Var(variable), Const(value=30))))
    return Link({"F": "F"}, Sum(Link({"N": "N"}, inner), Module(outputs={"F": Const(value=9)})))


def test_the_inner_link_is_made_if_it_is_needed():
    reduction = reduce_cms(doubling("near"), ReduceOptions())
    assert rules(reduction) == ["link⁻/basic", "var", "c-sum"]
    assert redex_sequence(reduction) == ["link⁻{N : N} ⟨[ι; o; ρ], (near + 30)⟩", "near", "(7 + 30)"]
    assert reduction.steps[0].premises == ("err(N, {N}) by (var/err)",)
    assert [part(reduction.steps[0].after, label) for label in "ιρ"] == [{"far": "F"}, {"near": "7"}]
    assert reduction.ending[:2] == ("ok", "the value is 37")


def test_otherwise_the_outer_operators_move_inside():
    reduction = reduce_cms(doubling("far"), ReduceOptions())
    assert rules(reduction) == ["sum/link⁻", "sum/basic", "link⁻/swap", "link⁻/basic", "var", "c-sum"]
    assert [step.rule for step in reduction.steps if step.is_ours] == ["link⁻/swap"]
    assert reduction.steps[0].premises == ("err(F, {N}) by (var/err), (link⁻/err)",)
    assert part(reduction.steps[-1].after, "configuration") == {"": "link⁻{N : N} ⟨[ι; o; ρ], 39⟩"}


def test_a_translation_links_one_class_at_a_time():
    source = "class A { static int f(bool b) { if (b) { B.g() } else { 0 } } } "
    reduction = reduce_cms(
        to_cms(linked(source + "class B { static int g() { 4 } } A.f(true)", "mcl")), ReduceOptions()
    )
    assert " ".join(rules(reduction)) == "link⁻ link⁻/basic var c-meth c-if-t link⁻/basic var c-meth"
    assert (reduction.steps[3].via, reduction.steps[-1].printed) == (("core",), "4")


def test_an_input_that_nothing_links_is_stuck():
    reduction = reduce_cms(Basic(Module({"x": "X"}), Var("x")), ReduceOptions())
    assert (reduction.steps, reduction.ending[:2]) == ((), ("stuck", "nothing links the input `X`"))
