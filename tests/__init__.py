import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already fill the cores, with a process on each
