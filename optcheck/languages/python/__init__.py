"""Python scripts and notebooks.

backend.py and found.py run in the grader. All else runs in the confined worker, beside the
student's code, and so imports nothing from `oracles`.
"""
