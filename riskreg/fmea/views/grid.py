from riskreg.fmea.views.register import register as grid  # noqa: F401
