"""How long the search for near copies takes, and whom it lists, in classes of several sizes.

    python -m benchmarks.likeness

`textbook` students write conjugate gradients apart, each making the usual small choices at random,
so every pair listed is a false one. `course` students each have 150 lines of their own, and one in
fifty hands in a disguised copy.
"""

import random
import time
import tracemalloc

from optcheck.grading.likeness import find_similar
from tests.optcheck.grading.builders import assignment
from tests.optcheck.grading.likeness.classes import disguised, own_work, submissions, textbook


def searched(sources):
    handed_in = submissions({f"s{i}": {"cg.py": source} for i, source in enumerate(sources)})
    began = time.process_time()
    pairs = find_similar(assignment(), handed_in, lambda key: None).pairs
    return {(p.first[0].name, p.second[0].name) for p in pairs}, time.process_time() - began


def main():
    print("students  textbook: listed   course: planted  found  false  CPU s")
    for size in (5, 20, 50, 250, 500, 1000, 2000):
        rng = random.Random(size)
        by_chance, _ = searched([textbook(rng) for _ in range(size)])
        sources = [own_work(rng, functions=10) for _ in range(size)]
        planted = {(f"s{i}", f"s{i + 1}") for i in range(0, size, 50)}
        for i in range(0, size, 50):
            sources[i + 1] = disguised(sources[i], rng)
        found, seconds = searched(sources)
        print(
            f"{size:8} {len(by_chance):17} {len(planted):17} {len(found & planted):6} "
            f"{len(found - planted):6} {seconds:6.1f}",
            flush=True,
        )
    tracemalloc.start()
    searched(sources)
    print(f"Peak memory for {size}: {tracemalloc.get_traced_memory()[1] / 2**20:.0f} MB")


if __name__ == "__main__":
    main()
