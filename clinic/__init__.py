"""The therapist's side: patients, the session store, screening and reports."""
