"""The tasks of Kropotov and Rodomanov's course template, each made of one function or several.

A solver for one of them is called as `solver(name, *arguments, keywords)`, with the arguments of
the template's function of that name. It returns that function's result, or if there is no such
function `{"missing": True, "message": reason}`, with `"broken": True` if it failed to load.
`solver(name, script)` runs a script that uses the function: see `scripts.py`.
`conventions/template.py` makes such a solver from a student's functions.
"""
