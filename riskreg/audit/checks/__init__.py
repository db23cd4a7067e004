"""Cross-checks: where a project's analyses disagree with each other, or leave a gap."""
