"""What peers.py runs. Each check is source text, so that the page shows exactly what was run."""
