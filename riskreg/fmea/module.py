from riskreg.fmea import libraries, scores
from riskreg.projects.registry import Module

module = Module(seed=libraries.seed, rebuild=scores.rescore_project)
