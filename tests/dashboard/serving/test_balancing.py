import asyncio
import socket
from types import SimpleNamespace

from latticelab_dashboard.serving import balancing
from latticelab_dashboard.serving.balancing import Balancer


async def arrivals(visitors_before, count):
    """How many of `count` connections, made at once, each process takes."""
    loads, taken, tasks = [0] * len(visitors_before), [[] for _ in visitors_before], []
    with socket.create_server(("127.0.0.1", 0)) as listening:
        for index, visitors in enumerate(visitors_before):
            process = Balancer(loads, index)
            process.count(visitors)
            server = SimpleNamespace(handle_stream=lambda stream, address, mine=taken[index]: mine.append(stream))
            tasks.append(asyncio.create_task(process.accept(listening.dup(), server)))
        callers = [socket.create_connection(listening.getsockname()) for _ in range(count)]
        async with asyncio.timeout(60):
            while sum(map(len, taken)) < count:
                await asyncio.sleep(0.01)
        for task in tasks:
            task.cancel()
        for connection in (*callers, *(stream for streams in taken for stream in streams)):
            connection.close()
    return list(map(len, taken))


def test_the_process_with_fewer_visitors_takes_those_who_come(monkeypatch):
    monkeypatch.setattr(balancing, "DELAY_SECONDS", 300)
    assert asyncio.run(arrivals([12, 0], 10)) == [0, 10]
