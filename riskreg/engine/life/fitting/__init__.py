"""Fitting a life law to data: maximum likelihood, rank regression and goodness of fit."""
