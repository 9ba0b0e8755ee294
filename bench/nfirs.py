#!/usr/bin/env python3
"""Time `irs nfirs convert` beside Python's csv module on one invented release file.

Usage: python3 bench/nfirs.py [--records N] [--runs N], from the repository's root.

Each program runs as its own process and writes to the null device. The figure
is the least CPU time (user + system, all threads) of its runs, which other work
on the machine disturbs less than it does the clock.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HEADINGS: list[str] = (
    "STATE FDID INC_DATE INC_NO EXP_NO SEQ_NUMBER VERSION GENDER AGE RACE ETHNICITY AFFILIAT INJ_DT_TIM SEV "
    "CAUSE_INJ HUM_FACT1 HUM_FACT2 HUM_FACT3 HUM_FACT4 HUM_FACT5 HUM_FACT6 HUM_FACT7 HUM_FACT8 FACT_INJ1 FACT_INJ2 "
    "FACT_INJ3 ACTIV_INJ LOC_INC GEN_LOC_IN STORY_INC STORY_INJ SPC_LOC_IN PRIM_SYMP BODY_PART CC_DISPOS"
).split()

OPEN: str = "import csv, json, sys; f = open(sys.argv[1], newline='', encoding='latin-1')\n"
PYTHON: dict[str, str] = {
    "Python csv, reading only": "for row in csv.reader(f, delimiter='^'): pass",
    "Python csv, to CSV": "csv.writer(sys.stdout).writerows(csv.reader(f, delimiter='^'))",
    "Python csv, to JSON Lines": "for row in csv.DictReader(f, delimiter='^'): print(json.dumps(row))",
}


def write_casualties(path: Path, records: int) -> None:
    """Write a civiliancasualty table, quoted as the 2013 release is."""
    pick = random.Random(1)
    with path.open("w", newline="") as out:
        out.write("^".join(f'"{name}"' for name in HEADINGS) + "\r\n")
        for number in range(records):
            date = f"{pick.randint(1, 12):02}{pick.randint(1, 28):02}2013"
            out.write(
                f'"{pick.choice(["AK", "NY", "TX"])}"^"{pick.randint(1, 99999)}"^{date}^"{number:07}"^0^1^"5.0"^'
                f'"{pick.randint(1, 2)}"^{pick.randint(1, 99)}^"U"^"0"^"1"^"{date}{pick.randint(0, 23):02}18"^'
                f'"{pick.randint(1, 5)}"^"1"^"1"^""^""^""^""^""^""^""^"21"^""^""^"1"^"3"^"2"^1^1^"05"^"12"^"7"^"1"\r\n'
            )


def measure(command: list[str]) -> tuple[float, float]:
    """Return the CPU seconds and the peak megabytes of one run."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{command} exited with {process.returncode}")
    unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        irs, table = Path(folder, "irs"), Path(folder, "civiliancasualty.txt")
        subprocess.run(["go", "build", "-o", str(irs), "./cmd/irs"], check=True)
        write_casualties(table, options.records)
        commands = {f"irs, to {to}": [str(irs), "nfirs", "convert", str(table), "--to", to] for to in ("csv", "jsonl")}
        commands |= {name: [sys.executable, "-c", OPEN + code, str(table)] for name, code in PYTHON.items()}
        print(f"{options.records:,} records, {table.stat().st_size / 1e6:.0f} MB, Python {sys.version.split()[0]}")
        for name, command in commands.items():
            seconds, megabytes = min(measure(command) for _ in range(options.runs))
            print(f"{name:28}{seconds:6.2f} CPU s{options.records / seconds:12,.0f} records/s{megabytes:6.0f} MB", flush=True)


if __name__ == "__main__":
    main()
