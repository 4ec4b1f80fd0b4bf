// Checks Kubernetes objects, as YAML on standard input, against the API's schemas.

import { readFileSync } from "node:fs";

import { parseAllDocuments } from "yaml";

for (const document of parseAllDocuments(readFileSync(0, "utf8"))) {
  const object = document.toJS();
  if (object.kind === "Secret") {
    // kustomize wraps long values, which Kubernetes accepts and the schema does not.
    for (const key in object.data) object.data[key] = object.data[key].replaceAll("\n", "");
  }
  const models = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
  new models[object.kind](object).validate();
}
