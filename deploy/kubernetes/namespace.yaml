apiVersion: v1
kind: Namespace
metadata:
  name: windrow
  labels:
    pod-security.kubernetes.io/enforce: restricted
---
# Only the proxy, and Prometheus from the namespace "monitoring", may call the services.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: services
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: service}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: proxy}
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: 8080}]
