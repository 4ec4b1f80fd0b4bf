"""Connections, health and compression: what a server does before it has seen a key."""

import contextlib
import ctypes
import os
import resource
import socket
import threading
from pathlib import Path

import grpc
import steadymatch
from operation_support import (CHECK, MIB, NOT_SERVING, SERVING, WATCH, Code, MatchingServiceStub,
                               OperationTest, api, code_of, health_request)
from shipping_support import BUILD


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


class ConnectionsTest(OperationTest):
    def setUp(self):
        super().setUp()
        hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))

    @contextlib.contextmanager
    def silent_connections(self, address, count):
        host, port = address.split(":")
        with contextlib.ExitStack() as stack:
            for _ in range(count):
                stack.enter_context(socket.create_connection((host, port), timeout=20))
            yield

    def serves_a_newcomer(self, server):
        with server.connect() as channel:
            return code_of(MatchingServiceStub(channel).ListMarkets, api.ListMarketsRequest(),
                           timeout=5) == Code.OK

    def test_the_soft_limit_is_raised(self):
        server = self.start(launcher=["prlimit", "--nofile=1024:4096"])
        with self.silent_connections(server.address, 1030):
            # The newcomer would spend its deadline behind those that are not yet accepted.
            self.soon(lambda: server.metric("connections") >= 1030)
            self.assertTrue(self.serves_a_newcomer(server))

    def test_serves_again_after_a_flood_and_its_clients_meanwhile(self):
        for limit in ("--nofile=1024", "--nofile=64"):
            server = self.start(launcher=["prlimit", limit])
            server.create("before")
            with self.silent_connections(server.address, 1030):
                self.soon(lambda: "turning connections away" in server.log())
                server.create("meanwhile")
                self.assertTrue(server.healthy("readiness"))
            with self.silent_connections(server.health_address, 1030):
                self.soon(lambda: self.serves_a_newcomer(server))
            self.soon(lambda: code_of(server.healthy, "readiness") == Code.OK)

    def test_serves_again_after_running_out_of_descriptors(self):
        if b"__ubsan_handle" in (BUILD / "steadymatch-server").read_bytes():
            self.skipTest("the sanitizer needs descriptors of its own")
        server = self.start()
        limits = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (3, limits[1]))
        with self.silent_connections(server.address, 1):
            self.soon(lambda: "Too many open files" in server.log())
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, limits)
        self.assertTrue(self.serves_a_newcomer(server))

    def test_max_connections_holds_exactly(self):
        server = self.start("--max-connections", "10")
        with self.silent_connections(server.address, 13):
            self.soon(lambda: server.metric("connections") == 10)
            self.soon(lambda: server.metric("refused_connections_total") == 3)
        self.soon(lambda: server.metric("connections") == 0)

    def test_a_removed_socket_file_fails_liveness(self):
        server = self.start("--listen", f"unix:{self.folder}/socket")
        server.create()
        self.assertTrue(server.healthy("liveness"))
        (self.folder / "socket").unlink()
        self.soon(lambda: not server.healthy("liveness"))
        self.assertFalse(server.healthy("readiness"))
        self.assertIn("no longer listening", server.log())

    def test_a_socket_that_is_shut_down_fails_liveness(self):
        server = self.start()
        process = os.pidfd_open(server.process.pid)
        self.addCleanup(os.close, process)
        pidfd_getfd = 438
        for entry in Path(f"/proc/{server.process.pid}/fd").iterdir():
            if not entry.is_socket():
                continue
            copy = ctypes.CDLL(None).syscall(pidfd_getfd, process, int(entry.name), 0)
            if copy < 0:
                self.skipTest("a child's descriptors cannot be borrowed here")
            with socket.socket(fileno=copy) as borrowed:
                if borrowed.getsockname() == ("127.0.0.1", int(server.address.split(":")[1])):
                    borrowed.shutdown(socket.SHUT_RDWR)
        self.soon(lambda: not server.healthy("liveness"))

    def test_a_name_stands_for_all_its_addresses(self):
        server = self.start("--listen", "localhost:0")
        port = server.address.split(":")[1]
        hosts = {found[4][0] for found in socket.getaddrinfo("localhost", port)}
        self.assertIn("127.0.0.1", hosts)
        for host in hosts if has_ipv6() else ["127.0.0.1"]:
            socket.create_connection((host, port)).close()


class HealthTest(OperationTest):
    def test_names_and_bad_requests_on_both_ports(self):
        server = self.start()
        for address in (server.address, server.health_address):
            check = server.connect(address).unary_unary(CHECK)
            for name in ("", "liveness", "readiness", "steadymatch.v1.MatchingService"):
                self.assertEqual(check(health_request(name)), SERVING)
            self.assertEqual(code_of(check, health_request("other")), Code.NOT_FOUND)
            for request in (b"\xff", b"\x08\x00" * 513):
                self.assertEqual(code_of(check, request), Code.INVALID_ARGUMENT)
            unknown = server.connect(address).unary_unary("/no.Such/Method")
            self.assertEqual(code_of(unknown, b""), Code.UNIMPLEMENTED)

    def test_a_watch_follows_readiness(self):
        server = self.start()
        watch = server.connect().unary_stream(WATCH)
        self.assertEqual(next(watch(health_request("other"), timeout=20)), b"\x08\x03")
        states = watch(b"", timeout=20)
        self.assertEqual(next(states), SERVING)
        file = server.folder / "steadymatch.db"
        moved = file.rename(server.folder / "moved")
        self.assertEqual(next(states), NOT_SERVING)
        moved.rename(file)
        self.assertEqual(next(states), SERVING)

    def test_a_watch_takes_one_request(self):
        watch = self.start().connect().stream_stream(WATCH)
        self.assertEqual(code_of(list, watch(iter([b"", b""]), timeout=5)), Code.INVALID_ARGUMENT)

    def test_a_large_request_is_refused_and_logged_on_every_kind_of_address(self):
        hosts = ["127.0.0.1", "[::1]"] if has_ipv6() else ["127.0.0.1"]
        for host in hosts:
            server = self.start("--listen", f"{host}:0")
            for path in (CHECK, WATCH):
                self.assertEqual(code_of(server.connect().unary_unary(path), bytes(200 * MIB)),
                                 Code.INVALID_ARGUMENT)
            sizes = [int(line.split("bytes=")[1].split()[0])
                     for line in server.log().splitlines() if "warning call method=Health/" in line]
            self.assertEqual([size < 150 * MIB for size in sizes], [True, True], sizes)

    def test_probes_may_share_a_connection_with_large_requests(self):
        channel = self.start().connect()
        request = api.GetProgressRequest(request_id="x" * (32 * MIB))
        uploads = threading.Thread(target=lambda: [
            code_of(MatchingServiceStub(channel).GetProgress, request) for _ in range(5)])
        uploads.start()
        answers = set()
        while uploads.is_alive():
            answers.add(channel.unary_unary(CHECK)(b""))
        self.assertEqual(answers, {SERVING})


class CompressionTest(OperationTest):
    def test_a_compressed_request_is_measured_as_a_plain_one(self):
        market = steadymatch.market({f"applicant-{i}": [] for i in range(20_000)}, {})
        size = api.CreateMarketRequest(market_id="m", market=market).ByteSize()
        server = self.start("--max-request-bytes", str(size))
        for compression in (grpc.Compression.Gzip, grpc.Compression.Deflate):
            server.create("m", market, compression=compression)
            self.assertEqual(server.get(compression=compression).applicants, market.applicants)
            with self.assertRaisesRegex(grpc.RpcError, "--max-request-bytes"):
                server.create("mm", market, compression=compression)
            check = server.connect().unary_unary(CHECK)
            self.assertEqual(check(b"\x10\x00" * 500, compression=compression), SERVING)
