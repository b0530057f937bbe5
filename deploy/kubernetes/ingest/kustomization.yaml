apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
components: [../callers]
namePrefix: ingest-
labels: [{pairs: {app.kubernetes.io/name: ingest}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/ingest, newTag: 0.1.0}]
