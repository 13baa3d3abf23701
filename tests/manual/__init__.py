"""Reading the manual, and doing what it says.

The blocks of a page run in order, in a folder that starts with only a copy of examples/.

- A block whose first line is a comment with only a file name, such as `# my_cg.py`, is saved
  under that name. Any other `python` or `sh` block is run.
- A `text` block straight after one that is run shows its output. Each line must really appear, in
  that order, and `…` stands for anything.
- A command must exit with 0. It may exit with 1 if its shown output tells of a failure, and with 2
  if that has a line that begins with `Error:`.
- A block that installs something cannot run inside the tests. `.ci/run` runs those, with
  `python3 -m tests.manual`, so these modules use only the standard library.
"""
