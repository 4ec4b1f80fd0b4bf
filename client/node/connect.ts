// Opens a typed client of steadymatch.v1.MatchingService, with settings fit for production.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

import type { ProtoGrpcType } from "./generated/matching_service.js";

// The options must be those of the "types" script in package.json.
const definition = loadSync("steadymatch/v1/matching_service.proto", {
  includeDirs: [fileURLToPath(new URL("../../../proto", import.meta.url))],
  // A number would round the 64-bit seeds, and so change a lottery.
  longs: String,
  enums: String,
  defaults: true,
  oneofs: true,
});
const { v1 } = (grpc.loadPackageDefinition(definition) as unknown as ProtoGrpcType).steadymatch;

const serviceConfig = {
  loadBalancingConfig: [{ round_robin: {} }],
  methodConfig: [
    {
      name: [{ service: "steadymatch.v1.MatchingService" }],
      timeout: "1800s",
      // Every call is safe to retry.
      retryPolicy: {
        maxAttempts: 5,
        initialBackoff: "0.5s",
        maxBackoff: "5s",
        backoffMultiplier: 2,
        retryableStatusCodes: ["UNAVAILABLE"],
      },
    },
  ],
};

const options: grpc.ChannelOptions = {
  "grpc.service_config": JSON.stringify(serviceConfig),
  // By default a response may have 4 MiB, and a request of over 1 MiB is not retried.
  "grpc.max_receive_message_length": -1,
  "grpc.per_rpc_retry_buffer_size": 2 ** 30,
  "grpc.retry_buffer_size": 2 ** 30,
};

function bearer(key: string): grpc.Interceptor {
  return (callOptions, nextCall) =>
    new grpc.InterceptingCall(nextCall(callOptions), {
      start(metadata, listener, next) {
        metadata.set("authorization", `Bearer ${key}`);
        next(metadata, listener);
      },
    });
}

// A server of release 0.1 passes over these fields. Later ones refuse what they do not know, and say
// so in the metadata of every answer.
const laterFields = new Set([
  "amended", "byPlace", "couples", "extraSeats", "groups", "guaranteedProgram", "minSize", "mostPlaced",
  "overbookRisk", "rateSpread", "reserves", "reversion", "settled", "sharedCaps", "waitingOrder",
]);

function findLaterField(request: unknown): string | undefined {
  const pending = [request];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    for (const [name, value] of Object.entries(part as object)) {
      const nested = typeof value === "object" && value !== null;
      const isSet = nested ? Object.keys(value).length > 0 : value && !/_UNSPECIFIED$/.test(value);
      if (isSet && laterFields.has(name)) return name;
      if (nested) pending.push(value);
    }
  }
}

const refuseIgnoredFields: grpc.Interceptor = (callOptions, nextCall) => {
  let request: unknown;
  return new grpc.InterceptingCall(nextCall(callOptions), {
    start(metadata, _listener, next) {
      next(metadata, {
        onReceiveStatus(status, pass) {
          const unchecked = status.metadata.get("steadymatch-checks-fields").length === 0;
          const field = status.code === grpc.status.OK && unchecked && findLaterField(request);
          const details = `the server is too old to know ${field}; upgrade it, and delete anything that this call has stored`;
          pass(field ? { ...status, code: grpc.status.FAILED_PRECONDITION, details } : status);
        },
      });
    },
    sendMessage(message, next) {
      request = message;
      next(message);
    },
  });
};

/** Uses TLS if `caFile` is given. Without it, a key is sent only to this machine. */
export function connect(address: string, key?: string, caFile?: string) {
  const local = /^(localhost|127(\.\d+){3}|\[::1\]):\d+$/.test(address);
  if (key && !caFile && !local) throw new Error(`the key would travel in clear to ${address}`);
  const credentials = caFile
    ? grpc.credentials.createSsl(readFileSync(caFile))
    : grpc.credentials.createInsecure();
  return new v1.MatchingService(address, credentials, {
    ...options,
    ...(local && { "grpc.enable_http_proxy": 0 }),
    interceptors: [refuseIgnoredFields, ...(key ? [bearer(key)] : [])],
  });
}

/** Turns a call into a promise. A failure keeps the server's `code`, and its message as `details`. */
export function call<Response>(start: (done: grpc.requestCallback<Response>) => void) {
  return new Promise<Response>((resolve, reject) =>
    start((error, response) => (error ? reject(error) : resolve(response!))),
  );
}
