"""Tries every connection and setting of a site. It posts nothing and stores nothing."""

from hansho.doctor.examination import examine
from hansho.doctor.findings import Finding

__all__ = ["Finding", "examine"]
