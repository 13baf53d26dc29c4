"""Figs. 1 to 4 of Renner, Schmidt and de las Heras, and their claims beside measurements.

jobs/reproduce-paper makes the runs, and then calls this.
"""
