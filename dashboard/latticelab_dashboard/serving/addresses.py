"""The names by which a server is reached, and the one to give a room."""

import ipaddress
import socket
from collections.abc import Sequence

import psutil

LOOPBACK = "127.0.0.1"
_EVERYWHERE = ("", "0.0.0.0", "::")
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "bridge", "utun", "tun", "tailscale", "wg")


def _network_addresses() -> list[str]:
    """This machine's own, with those of containers and tunnels last."""
    is_up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in is_up and entry.family == socket.AF_INET
    ]
    usable = [(is_virtual, address) for is_virtual, address in found if not _is_local(address)]
    return [address for _, address in sorted(usable, key=lambda entry: entry[0])]


def _is_local(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_link_local


def origins(address: str, port: int, named: Sequence[str]) -> list[str]:
    """Each as host:port. The page connects under these names only."""
    own = _network_addresses() if address in _EVERYWHERE else [address]
    hosts = [host for host in (*named, *own, "localhost", LOOPBACK) if host.count(":") < 2]
    return list(dict.fromkeys(host if ":" in host or host == "*" else f"{host}:{port}" for host in hosts))


def room_addresses(allowed: Sequence[str]) -> list[str]:
    """Those that others can open, the likeliest first."""
    places = [origin.partition(":")[::2] for origin in allowed if "*" not in origin]
    usual = {"80": "http://{}/", "443": "https://{}/"}
    return [usual.get(port, f"http://{{}}:{port}/").format(host) for host, port in places if not _is_local(host)]


def own_address(address: str, port: int) -> str:
    return f"http://{'localhost' if address in _EVERYWHERE or ':' in address else address}:{port}/"
