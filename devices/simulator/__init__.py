"""Virtual arms: a synthetic forearm, and one cut from a real recording. Both are tapes that follow an intent."""
