"""Detect communities in many graphs, on local processes or a Dask cluster.

``plan`` turns the arguments into tasks. ``run`` hands them to ``local`` or
``cluster``, both of which run them in a ``pool`` of processes, and keeps the ``record``.
"""
