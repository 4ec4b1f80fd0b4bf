"""Notices a server of release 0.1, which passes over the fields that came later.

Later servers refuse what they do not know, and say so in the metadata of every answer.
"""

import grpc
from google.protobuf.message import Message

# The last field number in that release, for the messages that it computes on and for no others.
LAST_RELEASED_NUMBERS = {
    "Applicant": 4, "AssessRiskRequest": 6, "CreateMarketRequest": 2, "CreateMatchingRequest": 3,
    "Departures": 3, "EvaluateRequest": 7, "ExplainRequest": 5, "IndependentLeavers": 6,
    "LeaveModel": 3, "Market": 13, "Matching": 13, "Program": 5, "RematchRequest": 9,
    "SolveRequest": 8, "TraceFrontierRequest": 7, "ValidateMarketRequest": 1,
}


def checks_fields(call: grpc.Call) -> bool:
    return any(key == "steadymatch-checks-fields" for key, _ in call.trailing_metadata() or ())


def find_later_field(message: Message) -> str | None:
    """The name of a field that is set, and that release 0.1 would pass over."""
    type_name = message.DESCRIPTOR.name
    if type_name not in LAST_RELEASED_NUMBERS:
        return None
    for field, value in message.ListFields():
        # The rest of a matching is either as old as that release, or output only.
        if type_name == "Matching" and field.name not in ("departures", "extra_seats"):
            continue
        if field.number > LAST_RELEASED_NUMBERS[type_name]:
            return f"{type_name}.{field.name}"
        if field.message_type is None or field.message_type.name not in LAST_RELEASED_NUMBERS:
            continue
        for part in [value] if isinstance(value, Message) else value:
            if later := find_later_field(part):
                return later
    return None


def stores(request: Message) -> bool:
    return any(getattr(request, name, "") for name in ("market_id", "matching_id"))
