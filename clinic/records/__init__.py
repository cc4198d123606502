"""What a clinic keeps, as plain values: patients, prescriptions, sessions and reach tests."""
