"""How records are written and read: the guard, change sets and history."""
