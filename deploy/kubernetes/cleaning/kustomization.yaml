apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: cleaning-
labels: [{pairs: {app.kubernetes.io/name: cleaning}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/cleaning, newTag: 0.1.0}]
