"""The command line, a module a command. Nothing else prints, and nothing imports this.

Help and shell completion load every command, so NumPy and rich are imported inside functions.
"""
