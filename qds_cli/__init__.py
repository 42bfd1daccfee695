"""Find, refine, score and compare communities by modularity density."""

__version__ = "0.1.0"
