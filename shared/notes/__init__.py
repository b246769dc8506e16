"""The notes of a run, on input or a query that is probably not what the user thinks.

A check is a plain function from a sample and a query to a finding, or to nothing. Each stage says
which checks are worth making, and those that a clean sample does not need are never imported.
All checks of a run share one budget. The gravest findings of each applet make up its note.
"""
