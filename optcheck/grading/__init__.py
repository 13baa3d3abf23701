"""Grading a class, from the download to the gradebook.

`assignment` says what is asked, `intake` finds each student's files, `running` judges them,
`marks` turns findings into points and `outputs` writes them down. `classroom` joins the five.
"""
