apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: steadymatch

resources:
  - namespace.yaml
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - network-policy.yaml

images:
  - name: steadymatch
    newName: steadymatch  # Where you pushed the image.
    newTag: 0.2.0

# make-secrets.sh writes these files. A change to one renames its secret, and so rolls the pods.
secretGenerator:
  - name: steadymatch-database
    files:
      - url=secrets/database-url
  - name: steadymatch-keys
    files:
      - secrets/keys
  - name: steadymatch-tls
    type: kubernetes.io/tls
    files:
      - secrets/tls.crt
      - secrets/tls.key
