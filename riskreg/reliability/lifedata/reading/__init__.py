"""Life data and inspection records from a user's tables. Needs no Django."""
