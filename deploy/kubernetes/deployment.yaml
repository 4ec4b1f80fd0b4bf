apiVersion: apps/v1
kind: Deployment
metadata:
  name: steadymatch
  labels:
    app.kubernetes.io/name: steadymatch
spec:
  replicas: 2
  # Lets DNS learn of a new pod before an old one goes.
  minReadySeconds: 30
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: steadymatch
  template:
    metadata:
      labels:
        app.kubernetes.io/name: steadymatch
    spec:
      automountServiceAccountToken: false
      # A Service's variables would begin with STEADYMATCH_, like the server's flags.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: steadymatch
      containers:
        - name: server
          image: steadymatch
          args:
            - --listen=0.0.0.0:50051
            # Kubernetes' gRPC probes do not speak TLS. This port serves nothing but health.
            - --health-listen=0.0.0.0:50052
            - --metrics-listen=0.0.0.0:9464
            - --tls-cert=/etc/steadymatch/tls/tls.crt
            - --tls-key=/etc/steadymatch/tls/tls.key
            - --keys-file=/etc/steadymatch/keys/keys
            - --log-format=json
            - --drain-seconds=25
            # These go with the memory limit below.
            - --cache-bytes=1GiB
            - --max-request-bytes=256MiB
            - --max-agents=500000
            - --max-entries=5000000
            - --max-concurrent-solves=2
            - --max-working-bytes=256MiB
          env:
            - name: STEADYMATCH_DATABASE
              valueFrom:
                secretKeyRef:
                  name: steadymatch-database
                  key: url
          ports:
            - name: grpc
              containerPort: 50051
            - name: health
              containerPort: 50052
            - name: metrics
              containerPort: 9464
          # Liveness ignores the database, so that an outage there restarts no pod.
          livenessProbe:
            grpc:
              port: 50052
              service: liveness
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            grpc:
              port: 50052
              service: readiness
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 2
          resources:
            requests:
              cpu: "2"
              memory: 4Gi
            # The server takes its number of threads from the CPU limit.
            limits:
              cpu: "2"
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: keys
              mountPath: /etc/steadymatch/keys
              readOnly: true
            - name: tls
              mountPath: /etc/steadymatch/tls
              readOnly: true
      volumes:
        - name: keys
          secret:
            secretName: steadymatch-keys
            defaultMode: 0440
        - name: tls
          secret:
            secretName: steadymatch-tls
            defaultMode: 0440
