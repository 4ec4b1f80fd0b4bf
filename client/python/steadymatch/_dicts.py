"""Between plain dicts and the service's messages. Whether a market is valid is the server's say."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message

from steadymatch.v1.leave_model_pb2 import LeaveModel
from steadymatch.v1.market_pb2 import Applicant, Market, Program, SharedCap
from steadymatch.v1.matching_pb2 import Matching

# One agent's list: ids, best first, where an inner list is a tie; or a dict from id to cost.
Preferences = Iterable[str | Iterable[str]] | Mapping[str, float]
# A message, or a dict that has the form of "leave_model" in a market file.
LeaveModelLike = LeaveModel | Mapping[str, Any]
# By group, in the order in which they are filled: the seats, or a dict of "seats" and "exclusive".
Reserves = Mapping[str, int | Mapping[str, int | bool]]
# By the two members: pairs of programs, best first, where None is no place.
Couples = Mapping[tuple[str, str], Iterable[Sequence[str | None]]]

Lister = Applicant | Program | SharedCap
AnyMessage = TypeVar("AnyMessage", bound=Message)
Agent = TypeVar("Agent", Applicant, Program)
Value = TypeVar("Value")


def market(applicants: Mapping[str, Preferences], programs: Mapping[str, Preferences],
           capacities: Mapping[str, int] | None = None, *,
           max_extra_seats: Mapping[str, int] | None = None,
           groups: Mapping[str, Iterable[str]] | None = None,
           guaranteed: Mapping[str, str] | None = None,
           reserves: Mapping[str, Reserves] | None = None, open_seats_first: Iterable[str] = (),
           min_sizes: Mapping[str, int] | None = None,
           reversions: Mapping[str, Mapping[str, Any]] | None = None,
           shared_caps: Mapping[str, Mapping[str, Any]] | None = None,
           couples: Couples | None = None,
           leave_model: LeaveModelLike | None = None, **options: Any) -> Market:
    """Makes a market of both sides' lists. A program that `capacities` omits has one seat.

    The rules go by the id of whoever has them:

        groups={"ann": ["low-income"]}
        guaranteed={"ann": "south"}
        reserves={"north": {"low-income": 3}, "east": {"deaf": {"seats": 2, "exclusive": True}}}
        open_seats_first=["north"]
        min_sizes={"south": 4}
        reversions={"south": {"program": "north", "seats": 2}}
        shared_caps={"ash": {"programs": ["kiln", "loom"], "capacity": 3, "preferences": ["ann"]}}
        couples={("bob", "cy"): [("north", "south"), ("north", None)]}

    The programs of a shared cap have empty lists of their own. So have the members of a couple, who
    may be left out of `applicants`. `options` are further fields as a market file has them, such as
    `most_placed=True` or `norm="NORM_L1"`.
    """
    result = _parsed(options, Market())
    for name, preferences in applicants.items():
        _fill(result.applicants.add(), name, preferences, f"applicants[{name!r}]")
    for name, preferences in programs.items():
        _fill(result.programs.add(), name, preferences, f"programs[{name!r}]")
    _add_couples(result, couples or {})

    for argument, field, seats in (("capacities", "capacity", capacities),
                                   ("max_extra_seats", "max_extra_seats", max_extra_seats),
                                   ("min_sizes", "min_size", min_sizes)):
        for program, count, place in _each(result.programs, seats, argument):
            _set_count(program, field, count, place)
    for applicant, names, place in _each(result.applicants, groups, "groups"):
        applicant.groups.extend(sorted(_names(names, place)))
    for applicant, name, place in _each(result.applicants, guaranteed, "guaranteed"):
        applicant.guaranteed_program = _id(name, place)
    for program, by_group, place in _each(result.programs, reserves, "reserves"):
        _fill_reserves(program, by_group, place)
    open_first = dict.fromkeys(_names(open_seats_first, "open_seats_first"))
    for program, _, _ in _each(result.programs, open_first, "open_seats_first"):
        program.open_seats_first = True
    for program, reversion, place in _each(result.programs, reversions, "reversions"):
        program.reversion.SetInParent()
        _parsed(reversion, program.reversion, place)
    for name, fields in _as_mapping(shared_caps or {}, "shared_caps").items():
        _fill_shared_cap(result.shared_caps.add(), name, fields, f"shared_caps[{name!r}]")
    if (model := to_leave_model(leave_model)) is not None:
        result.leave_model.CopyFrom(model)
    return result


def check_whole(matching: Matching) -> None:
    if matching.partial:
        raise ValueError("this matching came without its assignments; get a saved one whole by "
                         "name, or read the changes of a changes_only result")


def places(matching: Matching) -> dict[str, str]:
    """Each placed applicant's program. The others are in `matching.unplaced`."""
    check_whole(matching)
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
    return _parsed(_as_mapping(model, "leave_model"), LeaveModel())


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


def _names(names: Iterable[str], place: str) -> list[str]:
    # {"low-income": False} would be read as its keys.
    if isinstance(names, Mapping):
        raise TypeError(f"{place}: expected a list, not {names!r}")
    return to_ids(names, place)


def _id(name: object, place: str) -> str:
    # Converting a number would give results whose keys are not the caller's.
    if not isinstance(name, str):
        raise TypeError(f"{place}: an id must be a string, not {name!r}")
    return name


def _parsed(fields: Mapping[str, Any], message: AnyMessage, place: str = "") -> AnyMessage:
    try:
        json_format.ParseDict(dict(_as_mapping(fields, place) if place else fields), message)
    except json_format.ParseError as error:
        raise ValueError(f"{place}: {error}" if place else str(error)) from None
    return message


def _as_mapping(value: Mapping[str, Value], place: str) -> Mapping[str, Value]:
    if not hasattr(value, "items"):
        raise TypeError(f"{place}: expected a dict, not {value!r}")
    return dict(value.items())  # It may be a Series of pandas.


def _each(agents: Iterable[Agent], values: Mapping[str, Value] | None,
          argument: str) -> Iterator[tuple[Agent, Value, str]]:
    """The agent of each key, with its value and its place for an error."""
    if values is None:
        return
    by_id = {agent.id: agent for agent in agents}
    for name, value in _as_mapping(values, argument).items():
        if name not in by_id:
            kind = "applicant" if argument in ("groups", "guaranteed") else "program"
            raise ValueError(f"{argument}[{name!r}]: there is no such {kind}")
        yield by_id[name], value, f"{argument}[{name!r}]"


def _set_count(message: Message, field: str, count: object, place: str) -> None:
    try:
        setattr(message, field, count)
    except (TypeError, ValueError):
        raise ValueError(f"{place}: {count!r} is not a 32-bit integer") from None


def _fill_reserves(program: Program, by_group: Reserves, place: str) -> None:
    for group, seats in _as_mapping(by_group, place).items():
        reserve = program.reserves.add(group=_id(group, place))
        if isinstance(seats, Mapping):
            if "seats" not in seats:
                raise ValueError(f'{place}[{group!r}]: "seats" is missing')
            _parsed(seats, reserve, f"{place}[{group!r}]")
        else:
            _set_count(reserve, "seats", seats, f"{place}[{group!r}]")


def _fill_shared_cap(cap: SharedCap, name: str, fields: Mapping[str, Any], place: str) -> None:
    others = dict(_as_mapping(fields, place))
    _fill(cap, name, others.pop("preferences", ()), place)
    cap.programs.extend(_names(others.pop("programs", ()), place))
    _parsed(others, cap, place)


def _add_couples(result: Market, couples: Couples) -> None:
    if not isinstance(couples, Mapping):
        raise TypeError(f"couples: expected a dict, not {couples!r}")
    known = {applicant.id for applicant in result.applicants} if couples else set()
    for members, pairs in couples.items():
        place = f"couples[{members!r}]"
        first, second = to_ids(_two(members, place, "applicants"), place)
        couple = result.couples.add(first=first, second=second)
        for member in (first, second):
            if member not in known:
                known.add(member)
                result.applicants.add(id=member)
        if isinstance(pairs, (str, Set, Mapping)) or not isinstance(pairs, Iterable):
            raise TypeError(f"{place}: expected a list of pairs, best first, not {pairs!r}")
        for pair in pairs:
            hers, his = ("" if name is None else _id(name, place)
                         for name in _two(pair, place, "programs"))
            couple.preferences.add(first=hers, second=his)


def _two(values: Sequence[Value], place: str, what: str) -> Sequence[Value]:
    if isinstance(values, str) or not isinstance(values, Sequence) or len(values) != 2:
        raise TypeError(f"{place}: expected a pair of {what}, not {values!r}")
    return values


def _fill(agent: Lister, name: str, preferences: Preferences, place: str) -> None:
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


def _fill_from_costs(agent: Lister, costs: Mapping[str, float], place: str) -> None:
    try:
        entries = sorted(costs.items(), key=lambda entry: entry[1])
        agent.costs.extend(cost for _, cost in entries)
    except (TypeError, ValueError):
        raise TypeError(f"{place}: every cost must be a number") from None
    agent.preferences.extend(_id(name, place) for name, _ in entries)
