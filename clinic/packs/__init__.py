"""One patient in one file, which goes home and comes back.

    pack(store, "P017", path)       # at the clinic
    unpack(store, path)             # at home, and later the other way

`rows` says what a pack holds and `frames` how it is laid out. docs/home.md gives the rules of merging.
"""
