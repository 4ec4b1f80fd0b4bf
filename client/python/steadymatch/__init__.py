"""A client of the steadymatch service that takes plain dicts.

    market = steadymatch.market({"ann": ["north"]}, {"north": ["ann"]})
    with steadymatch.local() as client:  # Or steadymatch.Client("localhost:50051").
        steadymatch.places(client.solve(market))  # {"ann": "north"}

Results are the messages of `steadymatch.v1`, whose protos are the reference for every field.
"""

from steadymatch._client import Client, past_season
from steadymatch._dicts import Preferences, market, places, rosters
from steadymatch._local import local
from steadymatch._rows import rows
from steadymatch._transport import Error, Tls
from steadymatch.v1.market_pb2 import Market
from steadymatch.v1.matching_pb2 import Matching

__all__ = [
    "Client", "Error", "Market", "Matching", "Preferences", "Tls", "local", "market", "past_season",
    "places", "rosters", "rows",
]
