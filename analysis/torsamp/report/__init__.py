"""`torsamp report`: figures and one HTML page."""
