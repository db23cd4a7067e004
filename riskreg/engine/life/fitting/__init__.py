"""Fitting a life distribution to data: maximum likelihood, rank regression and goodness of fit."""
