from fuzzing import try_seed


def test_mutated_examples():
    assert sum(map(try_seed, range(40, 90))) > 18
