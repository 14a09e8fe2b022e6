"""The words of the tabs: a module for each, named like it.

A tab's module computes what a figure shows, and passes the facts that its caption quotes to a function here. The
statements of lemmas and theorems, which several tabs share, are in `statements`.
"""
