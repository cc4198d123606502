"""Copies of all the records: checking one, making one, keeping a few unasked, and putting one back."""
