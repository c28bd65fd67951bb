"""One solution of the plume equation against drawing its figure. Run: python -m benchmarks.plume"""

import timeit

from stabviz.pages import plume_views
from stabviz.pages.plume import PlumePage

if __name__ == "__main__":
    page = PlumePage()
    air = plume_views.air_of(page.state)
    solving = min(timeit.repeat(lambda: plume_views._solve.__wrapped__(air, 50), number=1, repeat=40))
    drawing = min(timeit.repeat(page._chart.frame, number=1, repeat=40))
    print(f"solve {solving * 1e3:.1f} ms, draw {drawing * 1e3:.1f} ms, ratio {solving / drawing:.2f}")
