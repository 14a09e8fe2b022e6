"""A server is reached under several names, of which one is given to the room."""

import ipaddress
import re
import socket
from collections.abc import Sequence
from urllib.parse import SplitResult, urlsplit

import psutil

LOOPBACK = "127.0.0.1"
_EVERYWHERE = ("", "0.0.0.0", "::")
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}
_NAME = re.compile(r"(https?://)?([\w.*-]+|\[[\da-f:]+\])(?P<port>:(\d+|\*))?(/[^?#\s]*)?", re.IGNORECASE)
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "bridge", "utun", "tun", "tailscale", "wg")


def _network_addresses(with_ipv6: bool) -> list[str]:
    """List this machine's addresses, with those of containers and tunnels last, and IPv4 before IPv6."""
    is_up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    families = (socket.AF_INET, socket.AF_INET6) if with_ipv6 else (socket.AF_INET,)
    rank = {
        entry.address: (name.lower().startswith(_VIRTUAL), families.index(entry.family))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in is_up and entry.family in families and not _is_local(entry.address)
    }
    return sorted(rank, key=rank.__getitem__)


def _is_local(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_link_local


def bound_address(address: str) -> str:
    """Return what to give Tornado, which would take "::" to mean IPv6 alone."""
    return "" if address == "::" else address


def _url(host: str, port: int) -> SplitResult:
    return urlsplit(f"http://{f'[{host}]' if ':' in host else host}:{port}")


def _meanings(name: str, port: int, is_proxied: bool) -> list[SplitResult]:
    """List the addresses that a name from the command line may stand for, the likeliest first."""
    if not (found := _NAME.fullmatch(name)):
        raise ValueError(
            f"--allow-websocket-origin {name} is not a host, a host:port or an address such as https://host."
        )
    url = urlsplit(name if "://" in name else f"//{name}")
    if url.scheme:
        return [url]
    if found["port"]:
        return [url._replace(scheme="https" if found["port"] == ":443" else "http")]
    direct, proxied = url._replace(scheme="http", netloc=f"{url.netloc}:{port}"), url._replace(scheme="https")
    return [proxied, direct] if is_proxied else [direct, proxied]


def _as_browsers_write_it(url: SplitResult) -> SplitResult:
    return url._replace(netloc=url.netloc.lower().removesuffix(_DEFAULT_PORTS[url.scheme]), path=url.path or "/")


def _urls(address: str, port: int, named: Sequence[str]) -> list[list[SplitResult]]:
    """Group the server's addresses by their name. One that listens on this machine alone is named by its proxy."""
    own = _network_addresses(address != "0.0.0.0") if address in _EVERYWHERE else [address]
    local = ["localhost", LOOPBACK, "::1"]
    groups = [
        *(_meanings(name, port, _is_local(address)) for name in named),
        *([_url(host, port)] for host in own + local),
    ]
    return [list(map(_as_browsers_write_it, group)) for group in groups]


def origins(address: str, port: int, named: Sequence[str]) -> list[str]:
    """List the names under which the page may connect, as Bokeh compares them.

    Browsers leave a default port out, and Bokeh then assumes 80, also for https.
    """
    hosts = [url.netloc for group in _urls(address, port, named) for url in group]
    return list(dict.fromkeys(host if ":" in host or host == "*" else f"{host}:80" for host in hosts))


def room_addresses(address: str, port: int, named: Sequence[str]) -> list[str]:
    """List the addresses that others can open, the likeliest first."""
    urls = [url for url, *_ in _urls(address, port, named) if "*" not in url.netloc]
    return list(dict.fromkeys(url.geturl() for url in urls if not _is_local(url.hostname or "")))


def own_address(address: str, port: int) -> str:
    return _url("localhost" if address in _EVERYWHERE else address, port).geturl() + "/"
