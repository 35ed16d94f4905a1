"""The language server: a thin edge between the protocol and the editor features."""

from __future__ import annotations


def serve() -> int:
    """Serve one client on standard input and output. Gives the exit status."""
    import gc

    # Importing the protocol's types creates many objects and no garbage.
    gc.disable()
    from .quick_import import import_protocol_types

    import_protocol_types()
    from ..transport import Transport
    from .server import create_server

    return create_server(Transport.on_standard_streams()).serve()
