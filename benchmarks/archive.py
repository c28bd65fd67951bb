"""A class of 30 downloads a year at once, from the tests' stand-in for the archive with its one-second throttle.

Run: python -m benchmarks.archive.
"""

import multiprocessing
import os
import tempfile
import time
from multiprocessing.synchronize import Barrier

import stabviz as sv
from tests.helpers import archive

STUDENTS = 30


def student(code: str, cache: str, together: Barrier) -> None:
    os.environ["STABVIZ_CACHE"] = cache
    together.wait()
    assert len(sv.download(code, years=2023).data) == 8760


def room(title: str, codes: list[str], one_cache: bool) -> None:
    with archive.serving(throttle=1) as stand_in, tempfile.TemporaryDirectory() as folder:
        os.environ |= {"STABVIZ_ARCHIVE": stand_in.address, "no_proxy": "127.0.0.1"}
        together = multiprocessing.Barrier(STUDENTS + 1)
        caches = [folder if one_cache else f"{folder}/{number}" for number in range(STUDENTS)]
        students = [
            multiprocessing.Process(target=student, args=(code, cache, together))
            for code, cache in zip(codes, caches, strict=True)
        ]
        for process in students:
            process.start()
        together.wait()
        start = time.monotonic()
        for process in students:
            process.join()
        print(
            f"{title}: {sum(process.exitcode == 0 for process in students)} of {STUDENTS} succeeded in "
            f"{time.monotonic() - start:.0f} s, with {len(stand_in.transfers)} transfers "
            f"and {len(stand_in.requests)} requests"
        )


if __name__ == "__main__":
    found = sv.airports("international")
    different = found.loc[found["iata"] != "", "code"].head(STUDENTS).tolist()
    room("One airport, one cache", ["OIII"] * STUDENTS, one_cache=True)
    room("30 airports, one cache", different, one_cache=True)
    room("30 airports, 30 caches behind one address", different, one_cache=False)
