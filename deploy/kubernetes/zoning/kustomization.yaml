apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: zoning-
labels: [{pairs: {app.kubernetes.io/name: zoning}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/zoning, newTag: 0.1.0}]
