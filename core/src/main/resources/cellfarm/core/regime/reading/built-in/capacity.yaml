name: capacity
description: Capacity and energy from full to empty, at the standard currents
parameters:
  current: ${cell.discharge_current}
  rest: 30 minutes
  cycles: 1
steps:
  - repeat: ${cycles}
    cycle: true
    steps:
      - include: charge-cccv
      - Rest for ${rest}
      - Discharge at ${current} until ${cell.cutoff_voltage}
      - Rest for ${rest}
