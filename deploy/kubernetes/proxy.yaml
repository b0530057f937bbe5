apiVersion: apps/v1
kind: Deployment
metadata:
  name: proxy
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: proxy}
  template:
    metadata:
      labels: {app.kubernetes.io/name: proxy}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 101
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: proxy
          image: nginxinc/nginx-unprivileged:1.28-alpine
          env:
            - {name: NGINX_ENTRYPOINT_LOCAL_RESOLVERS, value: "1"}
            - {name: PROXY_LISTEN, value: "8080"}
            - {name: PROXY_INGEST, value: "ingest-service.windrow.svc.cluster.local:8080"}
            - {name: PROXY_DASHBOARD, value: "dashboard-service.windrow.svc.cluster.local:8080"}
          ports: [{name: http, containerPort: 8080}]
          readinessProbe:
            tcpSocket: {port: http}
          livenessProbe:
            tcpSocket: {port: http}
          resources:
            requests: {cpu: 100m, memory: 64Mi}
            limits: {memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts: [{name: rules, mountPath: /etc/nginx/templates}]
      volumes:
        - name: rules
          configMap: {name: proxy}
---
# Point an Ingress or Gateway with TLS at this.
apiVersion: v1
kind: Service
metadata:
  name: windrow
spec:
  selector: {app.kubernetes.io/name: proxy}
  ports: [{name: http, port: 80, targetPort: http}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: proxy
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: proxy}
