"""Time the built file against its peers, check that outputs agree, and print Markdown tables."""

import argparse
import sys
import tempfile
from pathlib import Path

import chart
from bench import Bench
from sections import SECTIONS


def main():
    parser = argparse.ArgumentParser(prog="./build.sh bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--logs", type=Path, help="a folder of real *.log files (default: seeded)")
    parser.add_argument("--megabytes", type=int, default=100, help="the size of each input")
    parser.add_argument("--rounds", type=int, default=5, help="runs behind each median")
    parser.add_argument("--best", action="store_true", help="the best run, and not the median")
    parser.add_argument("--cpu", action="store_true", help="processor time, for runs on one core")
    parser.add_argument("--against", type=Path, help="another build, for the section `earlier`")
    parser.add_argument("--python", default=sys.executable, help="the interpreter to time")
    parser.add_argument("--only", default="", help="only cases whose names contain this")
    parser.add_argument("--quick", action="store_true", help="only the main peer")
    parser.add_argument("--chart", type=Path, help="draw the README's chart as SVG, into this file")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"unknown section {unknown.pop()}")
    if options.chart and options.sections and not {*chart.PANELS} <= {*options.sections}:
        parser.error(f"the chart needs the sections {', '.join(chart.PANELS)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, Path(folder))
        for name in options.sections or SECTIONS:
            SECTIONS[name](bench)
    if options.chart:
        options.chart.write_text(chart.draw(bench.results, options.megabytes))
    if bench.disagreements:
        sys.exit(f"outputs differ, or a command failed: {', '.join(bench.disagreements)}")


if __name__ == "__main__":
    main()
