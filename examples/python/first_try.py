"""Solves a market on a private server, which needs steadymatch-server on the PATH."""

import steadymatch

market = steadymatch.market(
    applicants={"ann": ["north", "south"], "bob": ["north"]},
    programs={"north": ["ann", "bob"], "south": ["ann"]},
)
with steadymatch.local() as client:
    for row in steadymatch.rows(client.solve(market)):
        print(row)
