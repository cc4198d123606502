"""What a caller hands in, made into the types that compiled code assumes, or refused with an `InputError`.

numba checks no bounds, so a wrong shape that reaches it overwrites memory. Whatever has one plain meaning is converted.
"""
