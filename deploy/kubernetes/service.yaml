apiVersion: v1
kind: Service
metadata:
  name: steadymatch
  labels:
    app.kubernetes.io/name: steadymatch
spec:
  # Headless: DNS gives every ready pod, and clients go round them. Behind a cluster IP, all calls of
  # a client would follow its one connection to one pod.
  clusterIP: None
  selector:
    app.kubernetes.io/name: steadymatch
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
      appProtocol: grpc
    - name: metrics
      port: 9464
      targetPort: metrics
