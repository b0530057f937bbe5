# A StatefulSet only so that a restarted replica finds its cache. Losing a volume loses nothing.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: service
spec:
  serviceName: service
  podManagementPolicy: Parallel
  persistentVolumeClaimRetentionPolicy: {whenDeleted: Delete, whenScaled: Delete}
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/path: /q/metrics
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # They would add variables such as KAFKA_PORT, which the services would take for settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: service
          image: windrow
          envFrom:
            - configMapRef: {name: windrow}
            - secretRef: {name: windrow-kafka, optional: true}
          ports: [{name: http, containerPort: 8080}]
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 3
            timeoutSeconds: 3
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tokens, mountPath: /tokens, readOnly: true}
            - {name: kafka-trust, mountPath: /etc/windrow, readOnly: true}
      volumes:
        - name: kafka-trust
          secret: {secretName: windrow-kafka-trust, optional: true}
        - name: tokens
          secret: {secretName: windrow-tokens, optional: true}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: service
spec:
  clusterIP: None
  ports: [{name: http, port: 8080}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: service}
---
# Consumer lag alone would miss most of the work, since records are stored at once and computed later.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: service
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: StatefulSet, name: service}
  minReplicas: 1
  maxReplicas: 12 # Replicas beyond WINDROW_PARTITIONS get no fields.
  metrics:
    - type: Pods
      pods:
        metric: {name: windrow_backlog_fields}
        target: {type: AverageValue, averageValue: "10"}
    - type: Pods
      pods:
        metric: {name: windrow_backlog_records}
        target: {type: AverageValue, averageValue: "5000"}
  behavior:
    scaleUp: {stabilizationWindowSeconds: 60}
    scaleDown: {stabilizationWindowSeconds: 900}
