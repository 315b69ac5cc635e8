"""Draws the results of runs as one HTML page. main.py is the place to start reading."""
