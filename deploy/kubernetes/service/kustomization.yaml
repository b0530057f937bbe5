# What the six services have in common. Each one's folder gives it a name and an image.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [service.yaml]
labels:
  - pairs: {app.kubernetes.io/component: service}
    includeSelectors: true
configurations: [names.yaml]
