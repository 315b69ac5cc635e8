"""Steady flows on other groups' grids, beside their sources' results."""
