apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
components: [../callers]
namePrefix: dashboard-
labels: [{pairs: {app.kubernetes.io/name: dashboard}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/dashboard, newTag: 0.1.0}]
