"""Solves airfoil sections on both topologies of generated grid, and compares the lifts."""
