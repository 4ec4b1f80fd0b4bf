apiVersion: v1
kind: Namespace
metadata:
  name: steadymatch
  labels:
    pod-security.kubernetes.io/enforce: restricted
