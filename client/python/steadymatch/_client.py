"""One method for each call of steadymatch.v1.MatchingService."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, cast

import grpc
from google.protobuf.message import Message

from steadymatch._dicts import LeaveModelLike, to_ids, to_leave_model, to_matching
from steadymatch._transport import Error, Tls, Transport
from steadymatch.v1 import matching_service_pb2 as api
from steadymatch.v1.analysis_pb2 import Evaluation, Explanation, Frontier, Risk
from steadymatch.v1.leave_model_pb2 import Departures
from steadymatch.v1.market_pb2 import Market
from steadymatch.v1.matching_pb2 import Matching
from steadymatch.v1.seasons_pb2 import LeaveModelFit
from steadymatch.v1.waiting_list_pb2 import WaitingLists, WaitingOrder

# A stored market's name, or a market for this call only.
MarketLike = str | Market
# A saved matching's name, or a matching for this call only: a message, or each applicant's program.
MatchingLike = str | Matching | Mapping[str, str | None]

Response = TypeVar("Response")


class Client:
    """Thread-safe, but of no use after a fork. A failed call raises `steadymatch.Error`.

    `address` is HOST:PORT, several of those with commas between them, or one gRPC target such as
    unix:/run/steadymatch.sock. Calls go round all addresses, and all that DNS gives for a host.
    `key` is sent only over TLS or to this machine, unless `allow_cleartext_key` is set.

    Each call has `timeout` seconds in all. While servers are unavailable or overloaded it is
    retried, for `retry_window` seconds after its first failure.

    Keyword arguments are the fields of the request, and enums go by name: `goal="GOAL_MINIMAX"`.
    """

    def __init__(self, address: str = "localhost:50051", *, key: str | None = None,
                 tls: Tls | None = None, allow_cleartext_key: bool = False,
                 timeout: float = 1800, retry_window: float = 30) -> None:
        self._transport = Transport(address, key, tls, allow_cleartext_key, retry_window)
        self._timeout = timeout

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def with_timeout(self, seconds: float) -> "Client":
        """A client that shares this one's connections and has another deadline."""
        other = copy.copy(self)
        other._timeout = seconds
        return other

    def create_market(self, market_id: str, market: Market) -> Market:
        """Stores a market. The result has its `name` and a `summary`, but not its lists."""
        return self._call(Market, api.CreateMarketRequest(market_id=market_id, market=market))

    def get_market(self, name: str, *, view: str = "MARKET_VIEW_FULL") -> Market:
        return self._call(Market, api.GetMarketRequest(name=name, view=_enum(api.MarketView, view)))

    def list_markets(self) -> list[Market]:
        """All stored markets, without their lists."""
        pages = self._pages(api.ListMarketsRequest())
        return [market for page in pages for market in page.markets]

    def delete_market(self, name: str, *, force: bool = False) -> None:
        self._call(object, api.DeleteMarketRequest(name=name, force=force))

    def validate_market(self, market: Market) -> api.ValidateMarketResponse:
        return self._call(api.ValidateMarketResponse, api.ValidateMarketRequest(market=market))

    def solve(self, market: MarketLike, *, nu: float | None = None, relaxed: bool = False,
              goal: str = "GOAL_UNSPECIFIED", leave_model: LeaveModelLike | None = None,
              nearest_optimum: bool = False, overbook_risk: float | None = None,
              waiting_order: str = "WAITING_ORDER_UNSPECIFIED", matching_id: str = "") -> Matching:
        """Finds the best matching, and saves it if `matching_id` is given."""
        return self._call(Matching, api.SolveRequest(
            nu=nu, relaxed=relaxed, goal=_enum(api.Goal, goal),
            leave_model=to_leave_model(leave_model), nearest_optimum=nearest_optimum,
            overbook_risk=overbook_risk, waiting_order=_enum(WaitingOrder, waiting_order),
            matching_id=matching_id, **_sources(market)))

    def rematch(self, matching: MatchingLike, *, market: MarketLike | None = None,
                leave_applicants: Iterable[str] = (), leave_programs: Iterable[str] = (),
                capacities: Mapping[str, int] | None = None, settled: Iterable[str] = (),
                amended: bool = False, policy: str = "REMATCH_POLICY_UNSPECIFIED",
                waiting_order: str = "WAITING_ORDER_UNSPECIFIED",
                move_penalty: float | None = None, changes_only: bool = False,
                matching_id: str = "") -> Matching:
        """Repairs a matching. `market` may be left out if `matching` is a saved one's name.

        With `amended`, `market` is a later version of the one that `matching` was made for.
        """
        departures = Departures(applicants=to_ids(leave_applicants, "leave_applicants"),
                                programs=to_ids(leave_programs, "leave_programs"),
                                capacities={} if capacities is None else dict(capacities),
                                settled=to_ids(settled, "settled"))
        return self._call(Matching, api.RematchRequest(
            departures=departures, amended=amended, policy=_enum(api.RematchPolicy, policy),
            waiting_order=_enum(WaitingOrder, waiting_order), move_penalty=move_penalty,
            changes_only=changes_only, matching_id=matching_id, **_sources(market, matching)))

    def create_matching(self, parent: str, matching_id: str,
                        matching: Matching | Mapping[str, str | None]) -> Matching:
        """Saves a matching under the market that `parent` names."""
        return self._call(Matching, api.CreateMatchingRequest(
            parent=parent, matching_id=matching_id, matching=to_matching(matching)))

    def get_matching(self, name: str) -> Matching:
        return self._call(Matching, api.GetMatchingRequest(name=name))

    def list_matchings(self, parent: str) -> list[Matching]:
        """All saved matchings of a market, without their assignments."""
        pages = self._pages(api.ListMatchingsRequest(parent=parent))
        return [matching for page in pages for matching in page.matchings]

    def delete_matching(self, name: str) -> None:
        self._call(object, api.DeleteMatchingRequest(name=name))

    def plan_season(self, market: MarketLike, *, leave_model: LeaveModelLike | None = None,
                    season_count: int = 0, overbook_risks: Iterable[float] = (),
                    nu: float | None = None) -> api.Plan:
        """Tries ways to publish and to repair on the same seasons, and recommends one."""
        return self._call(api.Plan, api.PlanSeasonRequest(
            leave_model=to_leave_model(leave_model), season_count=season_count,
            overbook_risks=overbook_risks, nu=nu, **_sources(market)))

    def fit_leave_model(self, seasons: Iterable[api.PastSeason]) -> LeaveModelFit:
        """Fits a model to results of `steadymatch.past_season()`."""
        return self._call(LeaveModelFit, api.FitLeaveModelRequest(seasons=seasons))

    def trace_frontier(self, market: MarketLike, *, leave_model: LeaveModelLike | None = None,
                       relaxed: bool = False, tolerance: float | None = None, max_points: int = 0,
                       omit_assignments: bool = False) -> Frontier:
        return self._call(Frontier, api.TraceFrontierRequest(
            leave_model=to_leave_model(leave_model), relaxed=relaxed, tolerance=tolerance,
            max_points=max_points, omit_assignments=omit_assignments, **_sources(market)))

    def evaluate(self, matching: MatchingLike, *, market: MarketLike | None = None,
                 nu: float | None = None, leave_model: LeaveModelLike | None = None,
                 max_blocking_pairs: int | None = None) -> Evaluation:
        return self._call(Evaluation, api.EvaluateRequest(
            nu=nu, leave_model=to_leave_model(leave_model), max_blocking_pairs=max_blocking_pairs,
            **_sources(market, matching)))

    def assess_risk(self, matching: MatchingLike, *, market: MarketLike | None = None,
                    leave_model: LeaveModelLike | None = None, max_agents: int | None = None,
                    policy: str = "REMATCH_POLICY_UNSPECIFIED",
                    waiting_order: str = "WAITING_ORDER_UNSPECIFIED") -> Risk:
        return self._call(Risk, api.AssessRiskRequest(
            leave_model=to_leave_model(leave_model), max_agents=max_agents,
            policy=_enum(api.RematchPolicy, policy),
            waiting_order=_enum(WaitingOrder, waiting_order), **_sources(market, matching)))

    def explain(self, matching: MatchingLike, applicant: str, *, market: MarketLike | None = None,
                leave_model: LeaveModelLike | None = None,
                waiting_order: str = "WAITING_ORDER_UNSPECIFIED") -> Explanation:
        """Why the applicant has no better place, where she waits, and her chances there."""
        return self._call(Explanation, api.ExplainRequest(
            applicant=applicant, leave_model=to_leave_model(leave_model),
            waiting_order=_enum(WaitingOrder, waiting_order), **_sources(market, matching)))

    def get_waiting_lists(self, matching: MatchingLike, *, market: MarketLike | None = None,
                          programs: Iterable[str] = (), max_applicants: int | None = None,
                          waiting_order: str = "WAITING_ORDER_UNSPECIFIED") -> WaitingLists:
        """Who is next at each of `programs`, or at all programs."""
        return self._call(WaitingLists, api.GetWaitingListsRequest(
            programs=to_ids(programs, "programs"), max_applicants=max_applicants,
            waiting_order=_enum(WaitingOrder, waiting_order), **_sources(market, matching)))

    def _call(self, response_type: type[Response], request: Message) -> Response:
        given = {field.name for field, _ in request.ListFields()}
        if "inline_matching" in given and not given & {"market", "inline_market"}:
            raise Error(grpc.StatusCode.INVALID_ARGUMENT,
                        "market: give market=, or a saved matching's name in place of the matching")
        method = request.DESCRIPTOR.name.removesuffix("Request")
        return cast(Response, self._transport.call(method, request, self._timeout))

    def _pages(self, request: api.ListMarketsRequest | api.ListMatchingsRequest) -> list[Any]:
        pages: list[Any] = []
        while not pages or request.page_token:
            pages.append(self._call(object, request))
            request.page_token = pages[-1].next_page_token
        return pages


def past_season(matching: MatchingLike, *, market: MarketLike | None = None,
                leave_applicants: Iterable[str] = (),
                leave_programs: Iterable[str] = ()) -> api.PastSeason:
    """A matching as it was first published, and all who then left."""
    departures = Departures(applicants=to_ids(leave_applicants, "leave_applicants"),
                            programs=to_ids(leave_programs, "leave_programs"))
    return api.PastSeason(departures=departures, **_sources(market, matching))


def _enum(kind: Any, name: str) -> Any:
    if name not in kind.keys():
        raise ValueError(f"{name!r} is not one of {', '.join(kind.keys())}")
    return kind.Value(name)


def _sources(market: MarketLike | None, matching: MatchingLike | None = None) -> dict[str, Any]:
    """The fields of a request's `market_source` and `matching_source`."""
    fields: dict[str, Any] = {}
    if isinstance(market, str):
        fields["market"] = market
    elif isinstance(market, Market) and market.name and not (market.applicants or market.programs):
        fields["market"] = market.name  # As create_market and list_markets give it.
    elif isinstance(market, Market):
        fields["inline_market"] = market
    elif market is not None:
        raise TypeError("market: expected a stored market's name or the result of "
                        f"steadymatch.market(), not a {type(market).__name__}")
    if isinstance(matching, str):
        fields["matching"] = matching
    elif matching is not None:
        fields["inline_matching"] = to_matching(matching)
    return fields
