"""A small immediate-mode toolkit: a screen says afresh on every frame what is on it, and what pressing it does.

Everything is laid out in design units. The window is at least 1024 by 600 of them whatever its pixels,
so one layout is crisp at every size.
"""
