"""A project's records as plain JSON values, free of database ids, and the way back."""
