nameReference:
  - kind: StatefulSet
    fieldSpecs:
      - {kind: HorizontalPodAutoscaler, path: spec/scaleTargetRef/name}
