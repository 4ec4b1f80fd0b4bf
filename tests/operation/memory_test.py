"""Requests that would take far more memory than their size, against a server under a cap."""

import collections
import random
import resource
import socket
import threading

import grpc
import steadymatch
from operation_support import (CHECK, MARKET, MIB, Code, MatchingServiceStub, OperationTest, api,
                               code_of)
from shipping_support import KEY


def crossed_blocks(count, **options):
    """Each block has two stable matchings."""
    applicants, programs = {}, {}
    for i in range(count):
        applicants |= {f"a{i}": [f"x{i}", f"y{i}"], f"b{i}": [f"y{i}", f"x{i}"]}
        programs |= {f"x{i}": [f"b{i}", f"a{i}"], f"y{i}": [f"a{i}", f"b{i}"]}
    return steadymatch.market(applicants, programs, **options)


def leave_rate(rate, samples):
    return {"independent": {"default_applicant_probability": rate, "samples": samples}}


class MemoryTest(OperationTest):
    def cap(self, server, growth):
        """A faulty server then fails for lack of memory, and spares the machine."""
        limit = server.status("VmData") + growth
        resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (limit, limit))

    def assert_past_limit(self, text, call, request, **options):
        with self.assertRaises(grpc.RpcError) as failure:
            call(request, **options)
        self.assertEqual(failure.exception.code(), Code.INVALID_ARGUMENT, failure.exception)
        self.assertIn(text, failure.exception.details())
        self.assertIn(b"LIMIT_EXCEEDED",
                      dict(failure.exception.trailing_metadata())["grpc-status-details-bin"])

    def test_health_holds_little_of_a_large_request(self):
        (self.folder / "keys").write_text(f"writer {KEY}\n")
        server = self.start("--keys-file", self.folder / "keys", "--max-request-bytes", "1MiB")
        before = server.status("VmHWM")
        for address in (server.address, server.health_address):
            check = server.connect(address).unary_unary(CHECK)
            for compression in (None, grpc.Compression.Gzip):
                self.assert_past_limit("the limit for health", check, bytes(300 * MIB),
                                       compression=compression)
        self.assertLess(server.status("VmHWM") - before, 200 * MIB)

    def test_a_compressed_request_is_not_inflated_past_the_limit(self):
        server = self.start("--max-request-bytes", "1MiB")
        before = server.status("VmHWM")
        self.assert_past_limit("--max-request-bytes", server.stub.GetProgress,
                               api.GetProgressRequest(request_id="x" * (300 * MIB)),
                               compression=grpc.Compression.Gzip)
        self.assertLess(server.status("VmHWM") - before, 64 * MIB)

    def test_every_method_refuses_a_request_that_swells_when_parsed(self):
        server = self.start("--max-agents", "1000", "--max-entries", "1000")
        self.cap(server, 512 * MIB)
        unknown_empty_fields = b"\x7a\x00" * 15_000_000
        methods = api.DESCRIPTOR.services_by_name["MatchingService"].methods
        self.assertGreaterEqual(len(methods), 16)
        for method in methods:
            call = server.connect().unary_unary(f"/steadymatch.v1.MatchingService/{method.name}")
            self.assert_past_limit("15000000 values", call, unknown_empty_fields)
        self.assert_past_limit("30000 values", server.stub.Evaluate, api.EvaluateRequest(
            inline_matching={"assignments": [{}] * 29_999}))

    def test_nearest_optimum(self):
        server = self.start()
        self.cap(server, 1024 * MIB)
        server.create(market=crossed_blocks(1000))
        request = api.SolveRequest(market="markets/m", nearest_optimum=True,
                                   leave_model=leave_rate(0.1, samples=8000))
        self.assert_past_limit("--max-working-bytes", server.stub.Solve, request)

    def test_what_the_working_limit_admits_fits_it(self):
        server = self.start("--max-working-bytes", "256MiB")
        server.create(market=crossed_blocks(1000))
        before = server.status("VmHWM")

        def solve(samples):
            return code_of(server.stub.Solve, api.SolveRequest(
                market="markets/m", nearest_optimum=True, leave_model=leave_rate(0.1, samples)))

        self.assertEqual([solve(350), solve(400)], [Code.OK, Code.INVALID_ARGUMENT])
        self.assertLess(server.status("VmHWM") - before, 384 * MIB)

    def test_the_distributions_of_l1_in_every_method_that_scores(self):
        names = [f"a{i}" for i in range(2000)]
        market = steadymatch.market({name: ["p"] for name in names}, {"p": names},
                                    capacities={"p": 1000}, norm="NORM_L1")
        server = self.start("--max-working-bytes", "1MiB")
        server.create(market=market)
        common = {"market": "markets/m", "leave_model": leave_rate(0.3, samples=200)}
        for call, request in (
                (server.stub.Solve, api.SolveRequest(**common)),
                (server.stub.TraceFrontier, api.TraceFrontierRequest(**common)),
                (server.stub.Evaluate, api.EvaluateRequest(inline_matching={}, **common))):
            self.assert_past_limit("NORM_L1", call, request)

    def test_a_frontier_of_many_matchings(self):
        market = crossed_blocks(300)
        draw = random.Random(1)
        for agent in (*market.applicants, *market.programs):
            agent.costs.extend([1, draw.uniform(2, 9)])
            agent.unmatched_cost = 10
        request = api.TraceFrontierRequest(inline_market=market, leave_model=leave_rate(0.3, 20))
        server = self.start("--max-working-bytes", "1MiB")
        self.assert_past_limit("omit_assignments", server.stub.TraceFrontier, request)
        request.omit_assignments = True
        self.assertGreater(len(server.stub.TraceFrontier(request).segments), 20)
        self.assert_past_limit("the matchings of the frontier", self.start(
            "--max-working-bytes", "32KiB").stub.TraceFrontier, request)

    def relay_that_drops_responses(self, server):
        """The address of a relay whose client never gets an answer."""
        listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        upstream = self.enterContext(socket.create_connection(server.address.split(":")))

        def relay():
            with listener.accept()[0] as client:
                client.sendall(upstream.recv(1 << 16))  # The server's settings.
                while data := client.recv(1 << 16):
                    upstream.sendall(data)

        threading.Thread(target=relay, daemon=True).start()
        return f"127.0.0.1:{listener.getsockname()[1]}"

    def test_a_client_that_does_not_read_holds_up_no_computing(self):
        server = self.start("--max-response-bytes", "32MiB", "--max-concurrent-solves", "1")
        server.create(market=steadymatch.market({f"{i:01000}": [] for i in range(20_000)}, {}))
        stalled = MatchingServiceStub(server.connect(self.relay_that_drops_responses(server)))
        calls = [stalled.GetMarket.future(api.GetMarketRequest(name="markets/m")) for _ in range(3)]
        self.soon(lambda: "they hold as much again" in server.log())
        self.assertEqual([server.metric(name) for name in ("queued_responses", "running_solves")],
                         [1, 0])
        server.stub.Solve(api.SolveRequest(inline_market=MARKET))
        self.assertEqual([call.done() for call in calls], [False] * 3)

    def test_running_out_of_memory_in_a_large_map_is_survived(self):
        names = [f"a{i}" for i in range(400_000)]
        writer = self.start()
        writer.create(market=steadymatch.market({name: [] for name in names}, {}, leave_model={
            "independent": {"applicants": dict.fromkeys(names, 0)}}))
        # Each allocation then gets its own mapping, so the cap is met at another one each time.
        server = self.start("--database", writer.folder / "steadymatch.db",
                            launcher=["env", "MALLOC_CONF=retain:false,dirty_decay_ms:0"])
        server.stub.ListMarkets(api.ListMarketsRequest())
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        codes = set()
        for growth in range(48, 200, 4):
            resource.prlimit(server.process.pid, resource.RLIMIT_DATA,
                             (server.status("VmData") + growth * MIB, hard))
            codes.add(code_of(server.get))
            if Code.OK in codes:
                break
        self.assertEqual(codes, {Code.RESOURCE_EXHAUSTED, Code.OK})

    def test_many_readers_of_a_large_matching(self):
        names = [f"applicant-{i}" for i in range(200_000)]
        market = steadymatch.market({name: ["p"] for name in names}, {"p": names},
                                    capacities={"p": len(names)})
        writer = self.start()
        writer.create(market=market)
        writer.create("small", MARKET)
        saved = writer.stub.Solve(api.SolveRequest(market="markets/m", matching_id="x"))

        server = self.start("--database", writer.folder / "steadymatch.db")
        before = server.status("VmHWM")
        get = server.connect().unary_unary(
            "/steadymatch.v1.MatchingService/GetMatching", response_deserializer=len)
        request = api.GetMatchingRequest(name=saved.name).SerializeToString()
        calls = [get.future(request) for _ in range(400)]
        self.soon(lambda: code_of(server.get, "small") == Code.OK)
        answers = collections.Counter(
            call.result() if call.code() == Code.OK else call.details()[:10] for call in calls)
        # The limit is 256 MiB, and the allocator gives back what is freed only after some seconds.
        self.assertLess(server.status("VmHWM") - before, 768 * MIB)
        self.assertGreater(answers.pop(saved.ByteSize()), 20)
        self.assertLessEqual(set(answers), {"overloaded"})
        self.soon(lambda: server.metric("response_bytes") == 0)
