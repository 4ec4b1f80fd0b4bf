#!/bin/sh
# Solves a market with no stubs: buf learns the API from the server, by reflection.
buf curl --protocol grpc --http2-prior-knowledge \
  --header "authorization: Bearer ${STEADYMATCH_KEY:-none}" --reflect-header '*' \
  --data '{"inline_market": {
    "applicants": [{"id": "ann", "preferences": ["north"]}, {"id": "bob", "preferences": ["north"]}],
    "programs": [{"id": "north", "preferences": ["bob", "ann"]}]}}' \
  "http://${STEADYMATCH_SERVER:-localhost:50051}/steadymatch.v1.MatchingService/Solve"
