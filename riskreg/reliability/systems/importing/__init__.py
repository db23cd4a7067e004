"""Tables that become components, library rates and studies."""
