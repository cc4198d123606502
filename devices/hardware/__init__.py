"""Real devices. `devices.catalog` chooses among them."""
