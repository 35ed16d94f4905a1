"""Compiles checked bodies into the operations that the machine runs, by generating Python.

Each operation becomes one function, which takes the machine `m`, the thread `t` and the registers `f` of its
frame, and gives the next operation. A new operation begins at each atomic step and wherever a jump lands, so
a scheduler can leave a thread before any step. Take this method:

    class Tally { int n; void add(int k) { if (k > 0) n := n + k } }

`this` is in `f[0]`, `k` is in `f[1]`, and `f[2]` is a temporary. With the operations numbered in order, and
`wrap(…)` for the inline arithmetic that keeps 32 bits, the generated text is:

    def run_op1(m, t, f):                                   # no step
        if not (f[1] > (0)): return op4
        return op2
    def run_op2(m, t, f):                                   # Step.READ
        f[2] = read_field(m, t, op2, f[0])
        return op3
    def run_op3(m, t, f):                                   # Step.WRITE
        f[2] = write_field(m, t, op3, f[0], wrap(f[2] + f[1]))
        return op5
    def run_op4(m, t, f):                                   # no step: the missing `else`
        return op5
    def run_op5(m, t, f):                                   # Step.RETURN
        return ret(m, t, op5, None)
    def subject_op2(f): return f[0]
    def subject_op3(f): return f[0]

`read_field`, `write_field` and `ret` are rules of `runtime/`, and find the name `n` in the operation. The
`subject` functions let a scheduler see which object a step will touch, without taking it.

`bodies` is the way in, and has the table of a rule for each kind of node. The rules are in `data`, `control`,
`calls` and `threads`. They share a `compiler.Compiler`, and write through an `emitter.Emitter`.
"""
