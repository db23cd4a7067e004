"""The audit report: one PDF of a project, from today's records or from a baseline."""

from riskreg.audit.report.printer import AuditPrinter

__all__ = ["AuditPrinter"]
