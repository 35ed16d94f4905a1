"""Trying every schedule."""
