"""Maximum likelihood with censoring, shared by life fits, accelerated tests and POD curves.

All three are location-scale regressions. Written as z = τ·y − β·x their log-likelihood is concave
in (β, τ), so Newton's method finds the one maximum, and holding a quantile, a reliability or a
parameter fixed is a linear constraint, which makes likelihood-ratio bounds cheap. The few
parameters that do not fit this form (a threshold, a ceiling) are searched in an outer loop.
"""
