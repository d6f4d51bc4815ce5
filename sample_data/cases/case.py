#!/usr/bin/python3
"""Runs a case study of doi:10.1016/j.jcp.2023.112472 from simulated flow to figures and metrics.

The environment variable FC_BUILD names the build folder.
"""
import argparse
import importlib
import json
import os
import sys
from pathlib import Path

CASES = ("cavity", "dissection", "fontan", "wake")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=CASES)
    parser.add_argument("--size", choices=("reduced", "full"), default="full",
                        help="reduced takes seconds and full minutes (default: full)")
    parser.add_argument("--out", type=Path, metavar="DIR",
                        help="where to write (default: cases/CASE-SIZE in the build folder)")
    parser.add_argument("--stored", action="store_true",
                        help="use the full-size flow in sample_data instead of computing one")
    parser.add_argument("--threads", type=int, default=0, metavar="N",
                        help="for the flow solver and the filter (default: all cores)")
    arguments = parser.parse_args()
    if arguments.threads < 0:
        parser.error("--threads must be 0 or more")
    if not os.environ.get("FC_BUILD"):
        parser.error("set FC_BUILD to the build folder, or use ./run case")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    # Imported late, so that --help and a mistyped argument do not wait for ParaView.
    from study import CaseError, Study
    build = Path(os.environ["FC_BUILD"])
    out = arguments.out or build / "cases" / f"{arguments.case}-{arguments.size}"
    try:
        study = Study(build, out, arguments.size == "full", arguments.stored, arguments.threads)
        metrics = json.dumps(importlib.import_module(arguments.case).run(study), indent=2)
        (out / "metrics.json").write_text(metrics + "\n")
    except (CaseError, OSError) as error:
        sys.exit(f"case.py: {error}")
    print(metrics)
    print(f"The figures and metrics.json are in {out}", file=sys.stderr)


if __name__ == "__main__":
    main()
