"""Run the notebooks and store their outputs and answers: python -m tests.notebooks.refresh [NUMBER ...]"""

import sys
import time

import nbformat

from .running import NOTEBOOKS, execute, read

if __name__ == "__main__":
    for path in NOTEBOOKS:
        if path.name.startswith(tuple(sys.argv[1:]) or ""):
            started = time.perf_counter()
            nbformat.write(execute(read(path)), path)
            print(f"{path.name}: {time.perf_counter() - started:.1f} s", flush=True)
