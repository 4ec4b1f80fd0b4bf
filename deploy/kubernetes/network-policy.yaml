# Health and metrics need no key, and a connection costs memory before any key is seen. So only this
# namespace and labelled ones may connect. The kubelet's probes come from the node, which no policy
# stops.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: steadymatch
  labels:
    app.kubernetes.io/name: steadymatch
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: steadymatch
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels:
              steadymatch/client: "true"
      ports:
        - port: grpc
    - from:
        - namespaceSelector:
            matchLabels:
              steadymatch/monitoring: "true"
      ports:
        - port: metrics
