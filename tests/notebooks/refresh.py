"""Run the notebooks and store their outputs and answers: python -m tests.notebooks.refresh [NUMBER ...]"""

import sys
import time

import nbformat

from frmst_lab.course.editions import STAMP

from .running import NOTEBOOKS, digest, execute, read

if __name__ == "__main__":
    for path in NOTEBOOKS:
        if path.name.startswith(tuple(sys.argv[1:]) or ""):
            started = time.perf_counter()
            stamp = read(path).metadata.get(STAMP, {})
            book = execute(read(path))
            if stamp.get("cells") != digest(book):
                stamp = {"edition": stamp.get("edition", 0) + 1, "cells": digest(book)}
            book.metadata[STAMP] = stamp
            nbformat.write(book, path)
            print(f"{path.name}: {time.perf_counter() - started:.1f} s", flush=True)
