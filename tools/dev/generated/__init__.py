"""Tests by construction: small cases drawn from a seed, and what must hold for any of them.

families.py draws a case. inputs.py writes it as a user would, and answers.py runs it. invariants.py
checks one answer, and twins.py compares it with that of an equivalent case. trials.py gives the
verdict.
"""
