import pytest
from fuzzing import try_seed


@pytest.mark.parametrize("first", [0, 75])
def test_mutated_examples(first):
    assert sum(map(try_seed, range(first, first + 75))) > 30
