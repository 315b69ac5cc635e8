"""Reads, sweeps and reports on the runs of burble, the flow solver.

    reader    a run's output directory; `reader.run.Run` is the place to start
    report    burble-report
    sweep     burble-sweep

Importing this loads none of them: a sweep must start on a machine that has no numpy.
"""

__version__ = "0.3.0"
