import pytest
from fuzzing import try_seed


@pytest.mark.parametrize("first", [0, 40])
def test_mutated_examples(first):
    assert sum(map(try_seed, range(first, first + 40))) > 15
