"""Measurements of qds beside other programs, and the paper's study. Not part of the package."""
