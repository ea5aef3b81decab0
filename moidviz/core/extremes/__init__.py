"""The least and greatest distances when two elements are given and the others are free.

Propositions and equations are those of Gronchi & Niederman (2020). The second orbit, the
*reference*, is closed, and the first has 0 ≤ e ≤ 1.
"""
