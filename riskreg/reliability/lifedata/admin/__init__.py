from riskreg.reliability.lifedata.admin import inspections, life, plans

__all__ = ["inspections", "life", "plans"]
