apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: trial-analysis-
labels: [{pairs: {app.kubernetes.io/name: trial-analysis}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/trial-analysis, newTag: 0.1.0}]
