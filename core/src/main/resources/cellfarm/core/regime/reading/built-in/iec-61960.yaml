name: iec-61960
description: DC resistance of a full cell, from 0.2C for 10 s and then 1C for 1 s
parameters:
  rest: 1 hour
steps:
  - include: charge-cccv
  - Rest for ${rest} (10 second period)
  - block: iec-61960
    steps:
      - Discharge at 0.2C for 10 s or until ${cell.cutoff_voltage}
      - Discharge at 1C for 1 s or until ${cell.cutoff_voltage}
      - Rest for 1 minute
