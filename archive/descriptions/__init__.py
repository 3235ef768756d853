"""Titles, authors, dates and shelf marks, to and from spreadsheets."""
