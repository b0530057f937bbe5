# For the two services that clients call: always two replicas, and more as requests grow.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: HorizontalPodAutoscaler}
    patch: |-
      - {op: replace, path: /spec/minReplicas, value: 2}
      - op: add
        path: /spec/metrics/-
        value:
          type: Resource
          resource: {name: cpu, target: {type: Utilization, averageUtilization: 70}}
