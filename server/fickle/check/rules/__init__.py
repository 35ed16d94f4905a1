"""The typing rules. Each is its premises in order, and one for a node gives that node's type.

A premise that fails is a record from `failures`, and the rule goes on. Under `if c.proof`, one that holds
is noted as a record from `model.proof`.
"""
