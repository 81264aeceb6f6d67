"""Twenty visitors to the app, on loopback: ``python benchmarks/room.py``. It takes a few minutes.

It starts a server of its own. Each visitor fetches the page, and asks over a websocket as a
browser does. One changes the map's spring, as a teacher would, and then all do. Last, one starts a
long job while the others change their harvest plans. Add ``teacher`` to time the map alone.
"""

import asyncio
import html
import json
import random
import re
import statistics
import subprocess
import sys
import time
import urllib.request
from collections import defaultdict
from collections.abc import Awaitable

import psutil
from websockets.asyncio.client import connect

VISITORS, CHANGES = 20, 2
THINKING = 20  # Seconds, at most, before each change.
LIMIT = 400  # Seconds after which the benchmark gives up.
SPRINGS = [
    *({"ice_0": -20}, {"ice_1": -10}, {"amount_0": 0.25}, {"opens_0": 14}, {"opens_1": -7}),
    *({"quota": 200_000}, {"split": 0}, {"closed_0": True}, {"ice_0": 20, "lasts": "20"}),
]
LOOPBACK = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def usual_settings(page: str) -> dict[str, dict[str, object]]:
    """By view, the value with which each control starts."""
    views = {}
    for name, panel in re.findall(r'id="(\w+)" role="tabpanel"(.*?)class="answer"', page, re.S):
        sliders = re.findall(r'value="(\d+)"[^>]*data-name="(\w+)" data-stops="(.*?)"', panel)
        menus = re.findall(r'<select data-name="(\w+)".*?value="(\w+)" selected', panel, re.S)
        boxes = re.findall(r'type="checkbox" data-name="(\w+)"( checked)?', panel)
        views[name] = {key: json.loads(html.unescape(s))[int(at)][0] for at, key, s in sliders}
        views[name] |= dict(menus) | {key: bool(ticked) for key, ticked in boxes}
    return views


class Visitor:
    async def arrive(self, address: str) -> float:
        began = time.perf_counter()
        page = await asyncio.to_thread(lambda: LOOPBACK.open(f"http://{address}").read())
        self.usual = usual_settings(page.decode())
        self.socket = await connect(
            f"ws://{address}/websocket/", max_size=None, max_queue=None, proxy=None
        )
        await self.socket.send(json.dumps({"method": "init", "data": {}}))
        await self.ask("history")
        return time.perf_counter() - began

    async def ask(self, view: str, after: float = 0, **changes: object) -> float:
        """The seconds that the answer took."""
        await asyncio.sleep(after)
        began, settings = time.perf_counter(), self.usual[view] | changes
        asked = {"scenario": "nwa-2024", "language": "en", "view": view, "settings": settings}
        await self.socket.send(
            json.dumps({"method": "update", "data": {"question": json.dumps(asked)}})
        )
        return await self.wait_for("answer", began)

    async def wait_for(self, part: str, began: float) -> float:
        while not (answer := json.loads(await self.socket.recv()).get("custom", {}).get(part)):
            pass
        assert "refusal" not in answer["html"], answer["html"]
        return time.perf_counter() - began


async def play_springs(teacher: Visitor, server: psutil.Process) -> None:
    """In each of some years, the year is opened and then changed in each way."""
    waits, work = defaultdict(list), defaultdict(list)

    async def note(what: str, waiting: Awaitable[float]) -> None:
        before = sum(server.cpu_times()[:2])
        waits[what].append(await waiting)
        work[what].append(sum(server.cpu_times()[:2]) - before)

    await teacher.ask("year")
    for year in (1965, 2012, 2035):
        await note("Another year", teacher.ask("year", year=year))
        for change in SPRINGS:
            await note("A changed spring", teacher.ask("year", year=year, **change))
            await note("Then its twenty years", teacher.wait_for("later", time.perf_counter()))
    for what, seconds in waits.items():
        middle, longest, used = statistics.median(seconds), max(seconds), max(work[what])
        print(f"{what}: median {middle:.2f} s, longest {longest:.2f} s, most CPU {used:.2f} s")


async def measure(address: str, server: psutil.Process) -> None:
    async def report(doing: str, *waits) -> None:
        before = sum(server.cpu_times()[:2])
        seconds = await asyncio.gather(*waits)
        used = sum(server.cpu_times()[:2]) - before
        middle, longest = statistics.median(seconds), max(seconds)
        print(f"{doing}: median {middle:.1f} s, longest {longest:.1f} s, server CPU {used:.1f} s")

    async def change_plans(visitor: Visitor, seed: int) -> float:
        draw = random.Random(seed)
        waits = [
            await visitor.ask("plans", draw.uniform(0, THINKING), quota_A=draw.randrange(300_000))
            for _ in range(CHANGES)
        ]
        return max(waits)

    room = [Visitor() for _ in range(VISITORS)]
    if sys.argv[1:] == ["teacher"]:
        await room[0].arrive(address)
        await play_springs(room[0], server)
        return
    await report("All arrive at a new server", *(each.arrive(address) for each in room))
    for view in ("year", "cohorts", "plans"):
        await report(f"All open {view}", *(each.ask(view) for each in room))
    await play_springs(room[0], server)
    springs = (each.ask("year", ice_0=-1 - n) for n, each in enumerate(room))
    await report("All change a spring at once", *springs)
    await report(
        "and wait for its twenty years", *(e.wait_for("later", time.perf_counter()) for e in room)
    )
    at_once = (each.ask("plans", quota_A=1000 * n) for n, each in enumerate(room))
    await report("All change a plan at once", *at_once)
    long_job = asyncio.create_task(room[0].ask("plans", engine="events", rule_A="tiers"))
    others = (change_plans(each, seed) for seed, each in enumerate(room[1:]))
    await report("The others' slower change, during one long job", *others)
    print(f"The long job is {'over' if long_job.done() else 'still running'}.")
    print(f"The server holds {server.memory_info().rss / 1e6:.0f} MB.")


if __name__ == "__main__":
    command = [sys.executable, "-m", "seal_des", "app", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            listening = re.search(r"127\.0\.0\.1:\d+", process.stdout.readline())[0]
            asyncio.run(asyncio.wait_for(measure(listening, psutil.Process(process.pid)), LIMIT))
        finally:
            process.kill()
