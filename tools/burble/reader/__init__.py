"""The one reader of a run's output directory.

`run.Run` is the whole of it. `case` and `summary` need no numpy, and only `cgns` needs h5py.
`datasets` opens a solution for burble.load, with xarray.
"""
