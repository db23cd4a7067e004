"""Cross-checks, baselines, sign-off, the audit report and project archives."""
