import pytest
from fickle.ide.features.semantic_tokens import semantic_tokens
from fickle.ide.records import Modifier
from kettles import at


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("class $Kettle", "CLASS DECLARATION ABSTRACT ROOT"),
        ("this⇓$Cold", "CLASS STATE"),
        ("$Heating() {", "CLASS DECLARATION STATE"),
        ("$Cook.buy", "CLASS"),
        ("Cook.$buy", "METHOD STATIC"),
        ("void $tick", "METHOD DECLARATION STATE_ONLY"),
        ("super.$press", "METHOD"),
        ("this.$degrees", "PROPERTY STATE_ONLY"),
        ("$water -=", "PROPERTY MODIFICATION"),
        ("$k.press", "PARAMETER"),
        ("Kettle $mine", "VARIABLE DECLARATION"),
        ("$print(this", "FUNCTION DEFAULT_LIBRARY"),
        ("spare.$length", "PROPERTY READONLY DEFAULT_LIBRARY"),
    ],
)
def test_token(marked, expected):
    analysis, path, offset = at(marked)
    [token] = semantic_tokens(analysis, path, offset, offset + 1)
    assert " ".join([token.type.name, *[flag.name for flag in Modifier(token.modifiers)]]) == expected
    assert token.start == offset
    assert token in semantic_tokens(analysis, path)
