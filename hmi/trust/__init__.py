"""Whether each electrode can be believed: its statistics, the faults that they show, and a score."""
