apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
components: [../callers]
# Every dashboard reads every record and computes nothing, so it has no backlog that another would share.
patches:
  - target: {kind: HorizontalPodAutoscaler}
    patch: |-
      - {op: remove, path: /spec/metrics/1}
      - {op: remove, path: /spec/metrics/0}
namePrefix: dashboard-
labels: [{pairs: {app.kubernetes.io/name: dashboard}, includeSelectors: true}]
images: [{name: windrow, newName: windrow/dashboard, newTag: 0.1.0}]
