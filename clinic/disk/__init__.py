"""Patients' data on a disk: where it lives, who may read it, and how a file is written without harming another."""
