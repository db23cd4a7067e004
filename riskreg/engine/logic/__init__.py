"""Formula graph, simplification, ordering, decision diagrams, cut sets and importance."""
