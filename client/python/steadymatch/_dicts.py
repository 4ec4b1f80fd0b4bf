"""Between plain dicts and the service's messages. Whether a market is valid is the server's say."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message

from steadymatch.v1.leave_model_pb2 import LeaveModel
from steadymatch.v1.market_pb2 import Applicant, Market, Program
from steadymatch.v1.matching_pb2 import Matching

# One agent's list: ids, best first, where an inner list is a tie; or a dict from id to cost.
Preferences = Iterable[str | Iterable[str]] | Mapping[str, float]
# A message, or a dict that has the form of "leave_model" in a market file.
LeaveModelLike = LeaveModel | Mapping[str, Any]

AnyMessage = TypeVar("AnyMessage", bound=Message)


def market(applicants: Mapping[str, Preferences], programs: Mapping[str, Preferences],
           capacities: Mapping[str, int] | None = None, *,
           max_extra_seats: Mapping[str, int] | None = None,
           leave_model: LeaveModelLike | None = None, **options: Any) -> Market:
    """Makes a market of both sides' lists. A program that `capacities` omits has one seat.

    `options` are further fields as a market file has them, such as `norm="NORM_L1"`.
    """
    result = _parsed(options, Market())
    for name, preferences in applicants.items():
        _fill(result.applicants.add(), name, preferences, f"applicants[{name!r}]")
    by_name = {}
    for name, preferences in programs.items():
        by_name[name] = result.programs.add()
        _fill(by_name[name], name, preferences, f"programs[{name!r}]")
    for argument, field, seats in (("capacities", "capacity", capacities),
                                   ("max_extra_seats", "max_extra_seats", max_extra_seats)):
        for name, count in (seats or {}).items():
            if name not in by_name:
                raise ValueError(f"{argument}[{name!r}]: there is no such program")
            try:
                setattr(by_name[name], field, count)
            except (TypeError, ValueError):
                raise ValueError(
                    f"{argument}[{name!r}]: {count!r} is not a 32-bit integer") from None
    if (model := to_leave_model(leave_model)) is not None:
        result.leave_model.CopyFrom(model)
    return result


def places(matching: Matching) -> dict[str, str]:
    """Each placed applicant's program. The others are in `matching.unplaced`."""
    if matching.partial:
        raise ValueError("this matching came without its assignments; get the whole one by name")
    return {pair.applicant: pair.program for pair in matching.assignments}


def rosters(matching: Matching) -> dict[str, list[str]]:
    """The applicants of each program that has any."""
    result: dict[str, list[str]] = {}
    for applicant, program in places(matching).items():
        result.setdefault(program, []).append(applicant)
    return result


def to_leave_model(model: LeaveModelLike | None) -> LeaveModel | None:
    if model is None or isinstance(model, LeaveModel):
        return model
    return _parsed(model, LeaveModel())


def to_matching(matching: Matching | Mapping[str, str | None]) -> Matching:
    if isinstance(matching, Matching):
        return matching
    result = Matching()
    for applicant, program in matching.items():
        place = f"matching[{applicant!r}]"
        if program is not None:
            result.assignments.add(applicant=_id(applicant, place), program=_id(program, place))
        elif isinstance(applicant, str):
            result.unplaced.append(applicant)
    return result


def to_ids(names: Iterable[str], place: str) -> list[str]:
    # A lone string would be read letter by letter.
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise TypeError(f"{place}: expected a list of ids, not {names!r}")
    return [_id(name, place) for name in names]


def _id(name: object, place: str) -> str:
    # Converting a number would give results whose keys are not the caller's.
    if not isinstance(name, str):
        raise TypeError(f"{place}: an id must be a string, not {name!r}")
    return name


def _parsed(fields: Mapping[str, Any], message: AnyMessage) -> AnyMessage:
    try:
        json_format.ParseDict(dict(fields), message)
    except json_format.ParseError as error:
        raise ValueError(str(error)) from None
    return message


def _fill(agent: Applicant | Program, name: str, preferences: Preferences, place: str) -> None:
    agent.id = _id(name, place)
    if isinstance(preferences, Mapping):
        _fill_from_costs(agent, preferences, place)
        return
    if isinstance(preferences, (str, Set)) or not isinstance(preferences, Iterable):
        raise TypeError(f"{place}: expected a list of ids, best first, not {preferences!r}")
    entries = list(preferences)
    if all(isinstance(entry, str) for entry in entries):
        agent.preferences.extend(map(str, entries))
        return
    ties = [[entry] if isinstance(entry, str) or not isinstance(entry, Iterable)
            else sorted(to_ids(entry, place)) if isinstance(entry, Set) else list(entry)
            for entry in entries]
    for rank, tie in enumerate(filter(None, ties), start=1):
        agent.preferences.extend(to_ids(tie, place))
        agent.costs.extend([rank] * len(tie))


def _fill_from_costs(agent: Applicant | Program, costs: Mapping[str, float], place: str) -> None:
    try:
        entries = sorted(costs.items(), key=lambda entry: entry[1])
        agent.costs.extend(cost for _, cost in entries)
    except (TypeError, ValueError):
        raise TypeError(f"{place}: every cost must be a number") from None
    agent.preferences.extend(_id(name, place) for name, _ in entries)
