"""Where the examples read and write."""
import sys
from pathlib import Path

SAMPLES = Path(__file__).resolve().parent.parent


def output() -> Path:
    """The script's first argument, or else the current folder."""
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    folder.mkdir(parents=True, exist_ok=True)
    return folder
