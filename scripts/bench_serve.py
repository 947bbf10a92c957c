"""Times a slider of `unglare serve` in Chromium, from its input until its picture is painted.

Needs the extras `serve` and `browser`, and Linux for the CPU times.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Page, Playwright, sync_playwright

import unglare

_MOVES = 20
_SIZE = "1920x1080"
_SLIDER = "matrix.saturation"

# The frame that follows the one in which the canvas was drawn shows that it has been painted.
_MOVE = """(slider, position) => new Promise((resolve) => {
  const canvas = document.getElementById("picture");
  const [revision, began] = [canvas.dataset.revision, performance.now()];
  const watcher = new MutationObserver(() => {
    if (canvas.dataset.revision === revision) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - began)));
  });
  watcher.observe(canvas, { attributes: true });
  slider.value = position;
  slider.dispatchEvent(new Event("input"));
})"""


@contextmanager
def served(*arguments: object) -> Iterator[tuple[str, int]]:
    """Yields the address and the process id of `unglare serve`."""
    command = [sys.executable, "-m", "unglare", "serve", "--port", "0", "--json"]
    with subprocess.Popen([*command, *map(str, arguments)], stdout=subprocess.PIPE) as server:
        assert server.stdout
        try:
            yield json.loads(server.stdout.readline())["url"], server.pid
        finally:
            server.terminate()


def chromium(playwright: Playwright) -> Browser:
    """Failing these, the one that `playwright install chromium` fetches."""
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    program = os.environ.get("UNGLARE_CHROMIUM") or found
    # A headless one would else emulate a GPU, which is slower than drawing without one.
    return playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])


def measure(page: Page, *arguments: object) -> dict[str, float]:
    with served(*arguments, "--pipeline", "standard") as (url, server):
        page.goto(url)
        page.get_by_role("button", name=_SLIDER.partition(".")[0], exact=True).click()
        page.wait_for_selector("#picture[data-revision]")
        slider = page.get_by_role("slider", name=_SLIDER)
        times = []
        for move in range(_MOVES):
            page.wait_for_timeout(100 + 7 * move)  # so that moves fall at any phase of a frame
            times.append(slider.evaluate(_MOVE, 110 + move))

        # With no pause, the server does nothing but answer the moves.
        before, browser = _cpu_seconds(server), _cpu_seconds(os.getpid())
        for move in range(_MOVES):
            slider.evaluate(_MOVE, 60 + move)
        used = _cpu_seconds(server) - before
        browser = _cpu_seconds(os.getpid()) - browser - used
        page.goto("about:blank")
    return {
        "median_ms": statistics.median(times),
        "worst_ms": max(times),
        "server_cpu_ms": 1000 * used / _MOVES,
        "browser_cpu_ms": 1000 * browser / _MOVES,
        "load": os.getloadavg()[0],
    }


def _cpu_seconds(process: int) -> float:
    """With that of all its living descendants."""
    ticks = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:13]
    lists = Path(f"/proc/{process}/task").glob("*/children")
    children = [int(child) for it in lists for child in it.read_text().split()]
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + sum(map(_cpu_seconds, children))


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        still, clip = Path(folder, "still.dng"), Path(folder, "clip.npy")
        unglare.simulate("road", still, size=_SIZE, frames=1)
        flags = unglare.simulate("road", clip, size=_SIZE, frames=4).flags.split()
        browser = chromium(playwright)
        page = browser.new_page(viewport={"width": 1920, "height": 1080})
        inputs = {"still": [str(still)], "playing clip": [str(clip), *flags]}
        for name, arguments in inputs.items():
            figures = measure(page, *arguments)
            print(f"{name:14}", *(f"{key} {it:.1f} " for key, it in figures.items()))


if __name__ == "__main__":
    main()
