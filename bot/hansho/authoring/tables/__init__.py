"""A plan as criteria tables. `hansho show` prints them and `hansho diff` compares them."""

from hansho.authoring.tables.outline import outline, plan_report

__all__ = ["outline", "plan_report"]
