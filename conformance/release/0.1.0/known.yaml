format: 1
deviations:
  - id: farm1-S3-E10
    reason: Waiver 3
  - id: farm1-S1-E9
    reason: Waiver 4
  - cell: S2/E9
    reason: Waiver 4
  - id: farm1-S3-E9
    reason: Waiver 4
  - id: fop1-S4-E29
    reason: Waiver 12
