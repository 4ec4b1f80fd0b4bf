// A clearinghouse's season: store the market, solve, save, and repair two rounds of withdrawals.

import { call, connect } from "./connect.js";
import type { Market__Output as Market } from "./generated/steadymatch/v1/Market.js";
import type { Matching__Output as Matching } from "./generated/steadymatch/v1/Matching.js";

const { STEADYMATCH_SERVER, STEADYMATCH_KEY, STEADYMATCH_TLS_CA } = process.env;
const client = connect(STEADYMATCH_SERVER ?? "localhost:50051", STEADYMATCH_KEY, STEADYMATCH_TLS_CA);

const market = {
  applicants: [
    { id: "ann", preferences: ["north", "south"] },
    { id: "bob", preferences: ["north", "south"] },
    { id: "cy", preferences: ["north", "south"] },
    { id: "dee", preferences: ["south", "north"] },
  ],
  programs: [
    { id: "north", capacity: 2, preferences: ["ann", "bob", "cy", "dee"] },
    { id: "south", capacity: 1, preferences: ["cy", "ann", "bob", "dee"] },
  ],
  leaveModel: { single: { applicants: { ann: 0.3 } } },
};

const stored = await call<Market>((done) =>
  client.createMarket({ marketId: "node-example", market }, done),
);
const draft = await call<Matching>((done) => client.solve({ market: stored.name, nu: 0.5 }, done));
let current = await call<Matching>((done) =>
  client.createMatching({ parent: stored.name, matchingId: "published", matching: draft }, done),
);
console.log(current.name);
for (const { applicant, program } of current.assignments) console.log(`  ${applicant}: ${program}`);

// Each round repairs the one before it, which remembers all who have left.
for (const [matchingId, leaver] of [["round-1", "ann"], ["round-2", "bob"]]) {
  const departures = { applicants: [leaver] };
  const policy = "REMATCH_POLICY_WAITING_LIST" as const;
  const request = { matching: current.name, departures, policy, matchingId };
  current = await call<Matching>((done) => client.rematch(request, done));
  console.log(current.name);
  for (const { applicant, fromProgram, toProgram } of current.changes) {
    console.log(`  ${applicant}: ${fromProgram || "none"} -> ${toProgram || "none"}`);
  }
}
client.close();
