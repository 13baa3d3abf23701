"""Python scripts and notebooks.

backend.py and loaded_functions.py run in the grader. All else runs in the confined worker, beside
the student's code, and so imports nothing from `oracles`.
"""
