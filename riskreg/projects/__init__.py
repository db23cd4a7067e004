"""Projects, members, components, failure models, history and jobs."""
