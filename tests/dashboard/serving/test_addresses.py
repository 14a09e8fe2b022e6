import socket
from types import SimpleNamespace

import psutil
import pytest
from bokeh.server.util import check_allowlist
from tornado.netutil import bind_sockets

from latticelab_dashboard.serving.addresses import bound_address, origins, own_address, room_addresses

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
    entries["wlan0"][:0] = [
        SimpleNamespace(family=socket.AF_INET6, address=each) for each in ("fd00::20", "fe80::1%wlan0")
    ]
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "eth0") for name in entries}
    )


@pytest.mark.parametrize(
    ("address", "named", "expected"),
    [
        ("127.0.0.1", [], []),
        ("127.0.0.1", ["*"], []),
        ("::1", [], []),
        ("192.168.1.20", [], ["http://192.168.1.20:5006/"]),
        ("fd00::20", [], ["http://[fd00::20]:5006/"]),
        ("0.0.0.0", [], ["http://192.168.1.20:5006/", "http://172.17.0.1:5006/"]),
        ("::", [], ["http://192.168.1.20:5006/", "http://[fd00::20]:5006/", "http://172.17.0.1:5006/"]),
        ("192.168.1.20", ["lab.example.org"], ["http://lab.example.org:5006/", "http://192.168.1.20:5006/"]),
        ("127.0.0.1", ["Lab.example.org"], ["https://lab.example.org/"]),
        ("127.0.0.1", ["lab.example.org:443"], ["https://lab.example.org/"]),
        ("127.0.0.1", ["lab.example.org:80"], ["http://lab.example.org/"]),
        ("127.0.0.1", ["https://lab.example.org:8443/qmc/"], ["https://lab.example.org:8443/qmc/"]),
    ],
)
def test_the_address_for_a_room(address, named, expected):
    assert room_addresses(address, 5006, named) == expected
    allowed = origins(address, 5006, named)
    for url in (*expected, own_address(address, 5006), "http://localhost:5006/", "http://127.0.0.1:5006/"):
        assert check_allowlist(url.split("/")[2], allowed)
    assert check_allowlist("other.example.org", allowed) == (named == ["*"])


@pytest.mark.parametrize("name", ["", ":443", "lab.example.org:https", "ftp://lab.example.org", "https://", "fd00::20"])
def test_a_name_that_is_none(name):
    with pytest.raises(ValueError, match="is not a host, a host:port or an address"):
        origins("127.0.0.1", 5006, [name])


def test_two_colons_listen_on_ipv4_too(monkeypatch):
    """Without the passive flag, the resolver gives the loopback addresses in place of all."""
    resolve = socket.getaddrinfo
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda host, port, *_: resolve(host and "::1", port, socket.AF_INET, socket.SOCK_STREAM)
    )
    [listening] = bind_sockets(0, bound_address("::"))
    with listening:
        assert listening.getsockname()[0] == "127.0.0.1"
