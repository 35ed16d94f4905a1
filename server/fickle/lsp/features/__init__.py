"""The handlers of the client's messages, in a module for each family, which declares them in `registry`.

A handler turns a request into a question for `ide`, and the record that it gets into the protocol's types.
Its parameter `ls` is the server.
"""
