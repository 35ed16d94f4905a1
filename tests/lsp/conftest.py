import pytest
from pipe import Pipe


@pytest.fixture
def start():
    pipes = []
    yield lambda *args, **params: pipes.append(Pipe(*args, **params)) or pipes[-1]
    for pipe in pipes:
        pipe.process.kill()
        pipe.process.wait()
