apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
namePrefix: geostat-
labels: [{pairs: {app.kubernetes.io/name: geostat}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/geostat, newTag: 0.1.0}]
