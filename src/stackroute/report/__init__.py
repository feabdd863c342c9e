"""A result for people and their tools: a page, a picture, a table of stops, GeoJSON."""

from stackroute.report.notebook import html_report
from stackroute.report.writing import write_report

__all__ = ["html_report", "write_report"]
