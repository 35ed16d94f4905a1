from fickle.cms import Basic, Const, Link, Module, Sum, Var, reduce, step

ONE = Module({}, {"A": Var("x")}, {"x": Const(value=1)})
TWO = Module({}, {"B": Var("x")}, {"x": Const(value=2)})


def test_two_modules_are_joined_with_their_variables_apart():
    joined = step(Sum(ONE, TWO))
    assert [joined.locals[joined.outputs[name].label].value for name in "AB"] == [1, 2]
    assert reduce(Sum(Sum(ONE, Module()), TWO)) == joined


def test_a_sum_of_modules_stands_wherever_a_module_does():
    user = Module({"y": "Y"})
    assert reduce(Link({"Y": "B"}, Basic(Sum(user, Sum(ONE, TWO)), Var("y")))).value == 2
    assert reduce(Link({"Y": "B"}, Sum(Basic(user, Var("y")), Sum(ONE, TWO)))).value == 2
