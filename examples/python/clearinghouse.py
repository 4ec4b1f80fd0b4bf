"""Stores a market, publishes a matching, and repairs it after a withdrawal."""

import os

import steadymatch

market = steadymatch.market(
    applicants={"ann": ["north", "south"], "bob": ["north", "south"],
                "cy": ["north", "south"], "dee": ["south", "north"]},
    programs={"north": ["ann", "bob", "cy", "dee"], "south": ["cy", "ann", "bob", "dee"]},
    capacities={"north": 2, "south": 1},
    leave_model={"single": {"applicants": {"ann": 0.3}}},
)

address = os.environ.get("STEADYMATCH_SERVER", "localhost:50051")
with steadymatch.Client(address, key=os.environ.get("STEADYMATCH_KEY")) as client:
    stored = client.create_market("python-example", market)
    published = client.solve(stored.name, nu=0.5, matching_id="published")
    print(steadymatch.places(published))

    repaired = client.rematch(published.name, leave_applicants=["ann"], matching_id="round-1",
                              policy="REMATCH_POLICY_WAITING_LIST")
    print(steadymatch.places(repaired))
