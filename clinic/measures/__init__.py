"""Figures worked out from the records: error rates, the summary of a session, and adherence."""
