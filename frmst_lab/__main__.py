"""Lets ``python -m frmst_lab`` stand in for the frmst-lab command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
