"""Compiled loops that run once per edge. Each is typed by the stub beside it."""
