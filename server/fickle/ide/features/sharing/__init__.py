"""The editor features of `.sharing` files.

Each takes a checked file, and gives the same records as the feature of that name for the other dialects.
`structure` has the outline, selections, colours and diagram. `lift` and `convert` have the actions.

An *entity* is a class or a prototype object. It *expects* a member that its methods use but that it does not
have, and which a descendant must supply. It is *concrete* if it expects none.
"""

from . import completion, convert, hover, info, lift, navigation, rename, structure, views

__all__ = ["completion", "convert", "hover", "info", "lift", "navigation", "rename", "structure", "views"]
