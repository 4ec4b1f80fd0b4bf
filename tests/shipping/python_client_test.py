"""The Python client, against the real server and against one whose answers are scripted."""

import itertools
import pickle
import re
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc
import steadymatch
from google.protobuf.descriptor_pb2 import FileDescriptorSet
from grpc import StatusCode
from shipping_support import KEY, SOURCE, ShippingTest
from steadymatch._later_fields import LAST_RELEASED_NUMBERS
from steadymatch.v1 import matching_service_pb2 as api

# Three stable matchings, of which the best changes at nu = 5/11.
CYCLE = steadymatch.market(
    {"m1": ["w1", "w2", "w3"], "m2": ["w2", "w3", "w1"], "m3": ["w3", "w1", "w2"]},
    {"w1": ["m2", "m3", "m1"], "w2": ["m3", "m1", "m2"], "w3": ["m1", "m2", "m3"]},
    leave_model={"single": {"applicants": {"m1": 0.75}}})
FIRST_CHOICES = {"m1": "w1", "m2": "w2", "m3": "w3"}


class DictsTest(unittest.TestCase):
    def test_forms_of_a_list(self) -> None:
        forms: list[tuple[steadymatch.Preferences, list[str], list[float]]] = [
            (["b", "a"], ["b", "a"], []),
            (iter(("b", "a")), ["b", "a"], []),
            (["c", ["b", "a"], [], "d"], ["c", "b", "a", "d"], [1, 2, 2, 3]),
            ([{"b", "a"}], ["a", "b"], [1, 1]),
            ({"a": 2.5, "b": 0}, ["b", "a"], [0, 2.5]),
        ]
        for given, preferences, costs in forms:
            [agent] = steadymatch.market({"ann": given}, {}).applicants
            self.assertEqual((list(agent.preferences), list(agent.costs)), (preferences, costs))

    def test_no_seats_differ_from_the_default(self) -> None:
        market = steadymatch.market({}, {"north": [], "south": []}, {"north": 0}, lottery_seed=7)
        self.assertEqual([program.HasField("capacity") for program in market.programs],
                         [True, False])
        self.assertEqual(market.lottery_seed, 7)

    def test_mistakes_name_their_place(self) -> None:
        mistakes: list[tuple[dict[str, Any], str]] = [
            *(({"applicants": {"ann": given}}, "applicants['ann']")
              for given in ("north", {"a", "b"}, None, [1], [["a", None]], {"a": "1"}, {1: 1})),
            ({"programs": {7: []}}, "programs[7]"),
            ({"capacities": {"nort": 2}}, "capacities['nort']"),
            ({"capacities": {"north": 1.5}}, "capacities['north']"),
            ({"capacities": {"north": 2**31}}, "capacities['north']"),
            ({"groups": {"anne": ["g"]}}, "groups['anne']"),
            *(({"applicants": {"ann": []}, "groups": {"ann": given}}, "groups['ann']")
              for given in ("g", {"g": False})),
            ({"open_seats_first": {"north": False}}, "open_seats_first"),
            ({"reserves": {"north": 3}}, "reserves['north']"),
            ({"reserves": {"north": {"g": {"exclusive": True}}}}, "reserves['north']['g']"),
            ({"reversions": {"north": {"to": "south"}}}, "reversions['north']"),
            ({"shared_caps": {"ash": {"programs": "north"}}}, "shared_caps['ash']"),
            ({"tie_brake": 1}, "tie_brake"),
            ({"leave_model": {"ann": 0.1}}, '"ann"'),
        ]
        valid: dict[str, Any] = {"applicants": {}, "programs": {"north": []}}
        for arguments, place in mistakes:
            with self.subTest(arguments), self.assertRaisesRegex((TypeError, ValueError),
                                                                 re.escape(place)):
                steadymatch.market(**(valid | arguments))

    def test_bad_settings_are_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "in clear"):
            steadymatch.Client("localhost:1,matching.invalid:1", key=KEY)
        with self.assertRaisesRegex(ValueError, "HOST:PORT"):
            steadymatch.Client("http://localhost:1")
        with self.assertRaisesRegex(ValueError, "PEM"):
            steadymatch.Tls(ca=b"ca.pem")


class LaterFieldsTest(unittest.TestCase):
    def test_every_client_knows_the_fields_of_the_first_release(self) -> None:
        api_of_release = (SOURCE / "tests/compatibility/api_0_1.binpb").read_bytes()
        files = FileDescriptorSet.FromString(api_of_release).file
        released = {message.name: max((field.number for field in message.field), default=0)
                    for file in files for message in file.message_type}
        self.assertLessEqual(LAST_RELEASED_NUMBERS.items(), released.items())
        in_cpp = re.findall(r'{"(\w+)", (\d+)}', (SOURCE / "client/later_fields.cc").read_text())
        self.assertEqual({name: int(number) for name, number in in_cpp}, LAST_RELEASED_NUMBERS)


class RealServerTest(ShippingTest):
    def setUp(self) -> None:
        super().setUp()
        self.address = self.start_server()
        self.client = self.enterContext(steadymatch.Client(self.address, key=KEY))

    def test_mistakes_in_a_call_name_what_would_work(self) -> None:
        with self.assertRaisesRegex(ValueError, "REMATCH_POLICY_WAITING_LIST"):
            self.client.rematch(FIRST_CHOICES, market=CYCLE, policy="waiting-list")
        with self.assertRaisesRegex(steadymatch.Error, "a saved matching's name"):
            self.client.rematch(FIRST_CHOICES)

    def test_a_season(self) -> None:
        client = self.client
        name = client.create_market("spring", CYCLE).name
        self.assertEqual(client.get_market(name).applicants, CYCLE.applicants)
        saved = client.create_matching(name, "published", FIRST_CHOICES)
        first = client.rematch(saved.name, leave_applicants=["m1"], matching_id="round-1")
        second = client.rematch(first.name, leave_programs=["w2"], capacities={"w3": 2},
                                matching_id="round-2", changes_only=True)
        with self.assertRaisesRegex(ValueError, "without its assignments"):
            steadymatch.places(second)
        self.assertEqual(steadymatch.rosters(client.get_matching(second.name)),
                         {"w3": ["m2", "m3"]})
        client.delete_matching(first.name)
        self.assertEqual([matching.name for matching in client.list_matchings(name)],
                         [saved.name, second.name])
        client.delete_market(name, force=True)
        self.assertEqual(client.list_markets(), [])

    def test_rules(self) -> None:
        everyone = ["ann", "bob", "cy"]
        schools = self.client.solve(steadymatch.market(
            {name: ["east", "north"] for name in everyone},
            {"north": everyone, "south": [], "east": ["ann"]}, {"north": 2, "south": 2, "east": 2},
            groups={"cy": ["g"]}, guaranteed={"bob": "south"},
            reserves={"north": {"g": {"seats": 1, "exclusive": True}}}, min_sizes={"east": 2},
            reversions={"south": {"program": "east", "seats": 1}}))
        self.assertEqual(steadymatch.places(schools),
                         {"ann": "north", "bob": "south", "cy": "north"})
        projects = self.client.solve(steadymatch.market(
            {"ann": ["kiln"], "bob": ["loom"]}, {"kiln": [], "loom": []},
            shared_caps={"ash": {"programs": ["kiln", "loom"], "capacity": 1,
                                 "preferences": ["bob", "ann"]}}))
        self.assertEqual(steadymatch.places(projects), {"bob": "loom"})

    def test_couples_and_most_placed(self) -> None:
        programs = {"north": ["ann", "bob", "cy"], "south": ["cy"]}
        matching = self.client.solve(steadymatch.market(
            {"ann": ["north"]}, programs,
            couples={("bob", "cy"): [("north", "south"), (None, "south")]}))
        self.assertEqual(steadymatch.places(matching), {"ann": "north", "cy": "south"})
        self.assertEqual(matching.rule_report.couples.one_placed_count, 1)
        with self.assertRaisesRegex(TypeError, "a pair of programs"):
            steadymatch.market({}, programs, couples={("bob", "cy"): ["north", "south"]})
        most = self.client.solve(steadymatch.market(
            {"ann": ["north", "south"], "bob": ["north"]},
            {"north": [["ann", "bob"]], "south": ["ann"]},
            tie_break="TIE_BREAK_LISTED_ORDER", most_placed=True))
        self.assertEqual(steadymatch.places(most), {"ann": "south", "bob": "north"})

    def test_analyses(self) -> None:
        client = self.client
        low, high = client.trace_frontier(CYCLE).segments
        self.assertAlmostEqual(low.nu_max, 5 / 11)
        self.assertEqual([[pair.program for pair in part.assignments] for part in (low, high)],
                         [["w1", "w2", "w3"], ["w2", "w3", "w1"]])
        self.assertEqual(client.solve(CYCLE, nu=0).assignments, low.assignments)
        best = client.solve(CYCLE, nu=1)
        self.assertEqual(best.assignments, high.assignments)
        self.assertAlmostEqual(best.score.objective, 30)
        self.assertAlmostEqual(client.evaluate(best, market=CYCLE, nu=1).score.objective,
                               best.score.objective)
        self.assertEqual(steadymatch.places(client.solve(CYCLE, goal="GOAL_APPLICANT_OPTIMAL")),
                         FIRST_CHOICES)
        risk = client.assess_risk(best, market=CYCLE,
                                  leave_model={"single": {"programs": {"w1": 0.5}}})
        self.assertEqual([leaver.program for leaver in risk.leavers], ["w1"])
        self.assertEqual(client.explain({"m1": "w2", "m2": None}, "m1", market=CYCLE).choice, 2)

    def test_waiting_lists_and_an_amendment(self) -> None:
        def queue(*names: str) -> steadymatch.Market:
            return steadymatch.market({name: ["north"] for name in names}, {"north": [names]},
                                      tie_break="TIE_BREAK_LISTED_ORDER")

        client, market = self.client, queue("ann", "bob", "cy")
        published = {"ann": "north", "bob": None, "cy": None}
        order = "WAITING_ORDER_REVERSE_LOTTERY"
        [north] = client.get_waiting_lists(published, market=market, waiting_order=order).programs
        self.assertEqual([row.applicant for row in north.applicants], ["cy", "bob"])
        model = {"single": {"applicants": {"ann": 0.25}}}
        [missed] = client.explain(published, "cy", market=market, leave_model=model,
                                  waiting_order=order).missed
        self.assertEqual((missed.waiting_position, missed.offer_probability), (1, 0.25))

        policy = "REMATCH_POLICY_WAITING_LIST"
        self.assertTrue(client.assess_risk(published, market=market, policy=policy).waiting_order)
        second = client.rematch(published, market=queue("bob", "cy", "dee"), amended=True,
                                settled=["dee"], policy=policy, waiting_order=order)
        self.assertEqual(steadymatch.places(second), {"cy": "north"})
        self.assertEqual(second.amendment.added_applicants, ["dee"])

    def test_a_fitted_model_plans_and_overbooks(self) -> None:
        names = [f"a{number}" for number in range(60)]
        market = steadymatch.market(dict.fromkeys(names, ["north", "south"]),
                                    {"north": names, "south": names}, {"north": 30, "south": 30},
                                    max_extra_seats={"north": 2})
        last_year = steadymatch.past_season(self.client.solve(market), market=market,
                                            leave_applicants=names[::4])
        fit = self.client.fit_leave_model([last_year] * 9)
        self.assertAlmostEqual(fit.classes[0].rate.probability, 8 / 30)
        plan = self.client.plan_season(market, leave_model=fit.leave_model, overbook_risks=[0.05])
        self.assertEqual(plan.rows[plan.recommended_row].overbook_risk, 0.05)
        published = self.client.solve(market, leave_model=fit.leave_model, overbook_risk=0.05)
        self.assertEqual(dict(published.extra_seats), {"north": 2})
        self.assertEqual(self.client.rematch(published, market=market).move_count, 0)

    def test_errors_keep_the_servers_message(self) -> None:
        faulty = steadymatch.market({"ann": ["nörth"]}, {"north": ["ann"]})
        [fault] = self.client.validate_market(faulty).faults
        self.assertIn('"nörth"', fault.description)
        with self.assertRaises(steadymatch.Error) as caught:
            self.client.solve(faulty)
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual(error.code, StatusCode.INVALID_ARGUMENT)
        self.assertIn(fault.description, error.message)
        with steadymatch.Client(self.address) as keyless:
            self.assertRaisesRegex(steadymatch.Error, "^UNAUTHENTICATED: .*needs a key",
                                   keyless.list_markets)

    def test_lists_read_every_page(self) -> None:
        name = self.client.create_market("spring", CYCLE).name
        for number in range(101):
            self.client.create_matching(name, f"m{number}", {})
        self.assertEqual(len({saved.name for saved in self.client.list_matchings(name)}), 101)

    def test_messages_of_over_4_mib(self) -> None:
        names = [f"{number:01000}" for number in range(5000)]
        market = steadymatch.market({name: [] for name in names}, {"north": []})
        self.assertEqual(list(self.client.solve(market).unplaced), names)


class Script(grpc.GenericRpcHandler):  # type: ignore[misc]
    """Fails with each of its statuses in turn, and then gives empty answers."""

    def __init__(self, *statuses: tuple[StatusCode, str]) -> None:
        self.statuses = list(statuses)
        self.request_sizes: list[int] = []
        self.checks_fields = False
        self.may_answer = threading.Event()
        self.may_answer.set()

    def service(self, details: object) -> Any:
        return grpc.unary_unary_rpc_method_handler(self.answer)

    def answer(self, request: bytes, context: grpc.ServicerContext) -> bytes:
        self.request_sizes.append(len(request))
        self.may_answer.wait()
        if self.checks_fields:
            context.set_trailing_metadata([("steadymatch-checks-fields", "1")])
        if self.statuses:
            context.abort(*self.statuses.pop(0))
        return b""


class RetryTest(ShippingTest):
    def serve(self, script: Script) -> str:
        server = grpc.server(ThreadPoolExecutor(1), [script])
        port = server.add_insecure_port("127.0.0.1:0")
        server.start()
        self.addCleanup(server.stop, None)
        self.addCleanup(script.may_answer.set)
        return f"127.0.0.1:{port}"

    def client_of(self, *addresses: str, retry_window: float = 60) -> steadymatch.Client:
        return self.enterContext(steadymatch.Client(",".join(addresses), retry_window=retry_window))

    def test_large_requests_are_retried(self) -> None:
        script = Script((StatusCode.UNAVAILABLE, "draining"),
                        (StatusCode.RESOURCE_EXHAUSTED, "overloaded: the queue is full"),
                        (StatusCode.RESOURCE_EXHAUSTED, "Server Threadpool Exhausted"))
        market = steadymatch.market({"a" * 1_000_000: []}, {})
        self.client_of(self.serve(script)).validate_market(market)
        self.assertEqual(script.request_sizes,
                         [api.ValidateMarketRequest(market=market).ByteSize()] * 4)

    def test_a_server_that_ignores_a_rule_is_noticed(self) -> None:
        ruled = steadymatch.market({}, {"north": []}, min_sizes={"north": 1})
        script = Script()
        client = self.client_of(self.serve(script))
        client.solve(CYCLE)
        self.assertRaisesRegex(steadymatch.Error, "Program.min_size", client.solve, ruled)
        script.statuses = [(StatusCode.NOT_FOUND, "no such call")]
        self.assertRaisesRegex(steadymatch.Error, "upgrade it$", client.create_market, "m", ruled)
        self.assertEqual(len(script.request_sizes), 3)

    def test_a_server_is_asked_once_for_a_connection(self) -> None:
        ruled = steadymatch.market({}, {"north": []}, min_sizes={"north": 1})
        unknown_call = (StatusCode.NOT_FOUND, "no such call")
        script = Script(unknown_call)
        script.checks_fields = True
        client = self.client_of(self.serve(script))
        for market in (ruled, CYCLE, ruled):
            client.create_market("m", market)
        self.assertEqual(len(script.request_sizes), 1 + 3)

        # The connection is lost, and the next server is an old one that is slow to come up.
        lost = (StatusCode.UNAVAILABLE, "Socket closed")
        script.checks_fields, script.statuses = False, [lost, lost, unknown_call]
        script.request_sizes.clear()
        self.assertRaisesRegex(steadymatch.Error, "upgrade it$", client.create_market, "m", ruled)
        save, probe, last_probe = script.request_sizes
        self.assertEqual(probe, last_probe)
        self.assertNotEqual(save, probe)

    def test_a_limit_is_not_retried(self) -> None:
        client = self.client_of(self.serve(Script((StatusCode.RESOURCE_EXHAUSTED, "disk full"))))
        self.assertRaisesRegex(steadymatch.Error, "disk full", client.list_markets)

    def test_not_found_is_success_only_for_a_retried_delete(self) -> None:
        gone, lost = (StatusCode.NOT_FOUND, "gone"), (StatusCode.UNAVAILABLE, "lost")
        client = self.client_of(self.serve(Script(lost, gone, gone, lost, gone)))
        client.delete_market("markets/a")
        self.assertRaisesRegex(steadymatch.Error, "gone", client.delete_market, "markets/a")
        self.assertRaisesRegex(steadymatch.Error, "gone", client.get_market, "markets/a")

    def test_an_unreachable_replica_deleted_nothing(self) -> None:
        script = Script(*itertools.repeat((StatusCode.NOT_FOUND, "gone"), 2))
        client = self.client_of(f"127.0.0.1:{self.reserve_port()}", self.serve(script))
        for _ in range(2):
            self.assertRaisesRegex(steadymatch.Error, "gone", client.delete_market, "markets/a")

    def test_calls_go_round_the_replicas(self) -> None:
        scripts = [Script(), Script()]
        client = self.client_of(*map(self.serve, scripts))
        for _ in range(6):
            client.list_markets()
        self.assertEqual([len(script.request_sizes) for script in scripts], [3, 3])

    def test_a_wrong_address_is_named(self) -> None:
        address = f"127.0.0.1:{self.reserve_port()}"
        self.assertRaisesRegex(steadymatch.Error, f"cannot reach the server at {address}",
                               self.client_of(address, retry_window=0.2).list_markets)

    def test_deadline(self) -> None:
        script = Script()
        script.may_answer.clear()
        client = self.client_of(self.serve(script)).with_timeout(0.1)
        self.assertRaisesRegex(steadymatch.Error, "DEADLINE_EXCEEDED", client.list_markets)
