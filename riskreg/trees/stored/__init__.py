"""Between the records in the database and the frozen model."""
