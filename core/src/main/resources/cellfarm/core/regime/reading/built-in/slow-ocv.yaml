name: slow-ocv
description: A slow discharge and charge, whose mean voltage is near the open-circuit voltage
parameters:
  current: C/20
  rest: 1 hour
log: every 30 s or ${2 mV * cell.series}
steps:
  - include: charge-cccv
  - Rest for ${rest}
  - block: ocv
    cycle: true
    steps:
      - Discharge at ${current} until ${cell.cutoff_voltage}
      - Rest for ${rest}
      - Charge at ${current} until ${cell.charge_voltage}
      - Rest for ${rest}
