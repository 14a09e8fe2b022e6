"""A lost connection, under both servers. The page reaches them through a relay, which plays the network."""

import select
import socket
import socketserver
import threading
from contextlib import suppress

import pytest
from playwright.sync_api import expect

import latticelab as ll
from latticelab_dashboard.figures import wording
from support.servers import free_port, latticelab, panel_serve

FIVE_SECONDS = 5000


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), None)
        self.target, self.is_asleep, self.sleeps = target, False, 0
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def sleep(self):
        """As a closed laptop: the connections that stand go silent for good, and nobody is told."""
        self.is_asleep, self.sleeps = True, self.sleeps + 1

    def finish_request(self, visitor, address):
        born = self.sleeps
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.target)) as server:
            while not (self.is_asleep and born == self.sleeps):
                for source in select.select([visitor, server], [], [], 1)[0]:
                    if not (data := source.recv(2**16)):
                        return
                    if born == self.sleeps:
                        (server if source is visitor else visitor).sendall(data)


def assert_lost(user):
    expect(user.page.get_by_role("alert").filter(has_text="connection is lost")).to_be_visible(timeout=FIVE_SECONDS)
    expect(user.page.locator("[data-figure=tent-points]")).to_have_css("filter", "grayscale(1)")


def assert_back_and_live(user, n, next_n):
    expect(user.text("connection is lost")).to_have_count(0)
    assert user.settled(n=n, alpha=3).tile("z") == wording.vector(ll.cbc(n, 4, alpha=3).z)
    expect(user.page.locator(".box-n")).to_have_value(str(n))
    user.type("n", next_n)
    assert len(user.settled(n=next_n).layers("plain-points")["points"]["x"]) == next_n


def test_a_page_that_is_left_alone_stays_connected(user):
    user.open().page.wait_for_timeout(FIVE_SECONDS + 500)
    assert not user.text("connection is lost").count()


@pytest.mark.parametrize(("start", "path"), [(panel_serve, "app"), (latticelab, "")], ids=["panel serve", "latticelab"])
def test_the_page_says_so_and_comes_back(start, path, visit):
    port = free_port()
    with Relay(port) as relay:
        place = f"127.0.0.1:{relay.server_address[1]}"
        user, origin = visit(f"http://{place}/{path}"), ("--allow-websocket-origin", place)
        with start(*origin, port=port):
            user.open("alpha=3")
            user.type("n", 31)
            user.settled(n=31)
            relay.sleep()
            user.slide("n")  # it never arrives, and the page must not pretend that it did
            assert_lost(user)
            relay.is_asleep = False
            assert_back_and_live(user, 31, 61)
        assert_lost(user)
        with start(*origin, port=port) as restarted:
            assert_back_and_live(user, 61, 251)
            assert not restarted.complaints()
        user.page.close()
        relay.shutdown()
    user.faults[:] = [fault for fault in user.faults if "net::ERR_" not in fault]  # its own attempts to come back
