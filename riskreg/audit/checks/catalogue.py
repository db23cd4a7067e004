"""Every app's cross-checks by key, for programs. riskreg itself asks the registry."""

from riskreg.projects import registry

CHECKS = registry.checks()
