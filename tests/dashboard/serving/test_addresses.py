import socket
from types import SimpleNamespace

import psutil
import pytest

from latticelab_dashboard.serving.addresses import origins, room_addresses

INTERFACES = {
    "lo": "127.0.0.1",
    "docker0": "172.17.0.1",
    "eth0": "10.0.0.9",
    "wlan0": "192.168.1.20",
    "x": "169.254.0.2",
}


@pytest.fixture(autouse=True)
def laptop(monkeypatch):
    entries = {name: [SimpleNamespace(family=socket.AF_INET, address=address)] for name, address in INTERFACES.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "eth0") for name in entries}
    )


@pytest.mark.parametrize(
    ("address", "named", "expected"),
    [
        ("127.0.0.1", [], []),
        ("127.0.0.1", ["*"], []),
        ("192.168.1.20", [], ["http://192.168.1.20:5006/"]),
        ("0.0.0.0", [], ["http://192.168.1.20:5006/", "http://172.17.0.1:5006/"]),
        ("192.168.1.20", ["lab.example.org"], ["http://lab.example.org:5006/", "http://192.168.1.20:5006/"]),
        ("127.0.0.1", ["lab.example.org:443"], ["https://lab.example.org/"]),
    ],
)
def test_the_address_for_a_room(address, named, expected):
    allowed = origins(address, 5006, named)
    assert room_addresses(allowed) == expected
    assert {"localhost:5006", "127.0.0.1:5006"} <= set(allowed)
