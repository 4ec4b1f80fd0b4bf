"""Results as flat dicts, which pandas.DataFrame and csv.DictWriter take."""

from collections.abc import Iterable, Mapping
from typing import Any

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

from steadymatch._dicts import check_whole
from steadymatch.v1.analysis_pb2 import Frontier
from steadymatch.v1.matching_pb2 import Matching
from steadymatch.v1.matching_service_pb2 import Plan
from steadymatch.v1.waiting_list_pb2 import WaitingLists

Row = dict[str, Any]


def rows(result: Matching | WaitingLists | Plan | Frontier | Iterable[Message]) -> list[Row]:
    """A row for each applicant, waiting applicant, way of a plan or segment of a frontier.

    Any list of messages will do too, such as `matching.changes` or `risk.programs`. The keys are
    the fields' names, those of a part with a dot: "figures.moves". Enums go by name. What is not
    set is None, as is an empty text.
    """
    if isinstance(result, Matching):
        check_whole(result)
        placed = [{"applicant": pair.applicant, "program": pair.program,
                   "reserve": pair.reserve or None} for pair in result.assignments]
        return placed + [{"applicant": applicant, "program": None, "reserve": None}
                         for applicant in result.unplaced]
    if isinstance(result, WaitingLists):
        return [{"program": waiting.program, **_flat(applicant)}
                for waiting in result.programs for applicant in waiting.applicants]
    if isinstance(result, Plan):
        return [{**_flat(row), "recommended": index == result.recommended_row}
                for index, row in enumerate(result.rows)]
    if isinstance(result, Frontier):
        return rows(result.segments)
    if isinstance(result, Message):
        lists = [field.name for field in result.DESCRIPTOR.fields
                 if field.message_type and isinstance(getattr(result, field.name), Iterable)]
        raise TypeError(f"{result.DESCRIPTOR.name} is no table; give "
                        + (f"one of its lists: {', '.join(lists)}" if lists else "it in a list"))
    return [_flat(message) for message in result]


def _flat(message: Message) -> Row:
    if not isinstance(message, Message):
        raise TypeError(f"expected a result or one of its lists of messages, but found {message!r}")
    row: Row = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        is_unset = field.has_presence and not message.HasField(field.name)
        if field.message_type and field.message_type.full_name == "google.protobuf.Timestamp":
            row[field.name] = None if is_unset else value.ToJsonString()
        elif isinstance(value, Message):
            row.update({f"{field.name}.{name}": None if is_unset else cell
                        for name, cell in _flat(value).items()})
        elif isinstance(value, (str, int, float)):
            row[field.name] = None if is_unset else _cell(field, value)
        elif isinstance(value, Mapping):
            row[field.name] = dict(value)
        elif not field.message_type:  # A list of messages is a table of its own.
            row[field.name] = [_cell(field, item) for item in value]
    return row


def _cell(field: FieldDescriptor, value: str | float) -> str | float | None:
    if field.enum_type and value in field.enum_type.values_by_number:
        return str(field.enum_type.values_by_number[value].name)
    return None if value == "" else value
