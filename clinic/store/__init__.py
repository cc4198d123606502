"""The SQLite file that holds the records: opening it, writing a session as it is played, and reading one back."""

from clinic.store.store import Store

__all__ = ["Store"]
