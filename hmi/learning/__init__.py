"""Keeping the model in step with the arm during play. docs/architecture.md maps the parts."""
