"""River levels from the files and services that publish them."""

from hansho.sources.gauges.matching import match_gauges
from hansho.sources.gauges.reader import read_readings

__all__ = ["match_gauges", "read_readings"]
