"""Which screen follows which, and what each is given. No screen knows another."""
