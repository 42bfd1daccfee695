"""The failures that a user can cause and mend. Anything else is a bug."""


class QdsError(Exception):
    """An expected failure, whose text is a whole message for the user."""


class InputError(QdsError, ValueError):
    """A graph or partition that cannot be read or used."""


class OptionError(QdsError, ValueError):
    """An option that is out of range, or options that contradict each other."""


class OutputError(QdsError):
    """A result that cannot be written, or not in the format asked for."""


class MissingExtraError(QdsError, ImportError):
    """A feature whose optional packages are not installed."""
