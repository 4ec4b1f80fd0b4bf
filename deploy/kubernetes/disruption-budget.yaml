apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: steadymatch
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: steadymatch
