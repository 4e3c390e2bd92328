name: cycle-life
description: Full cycles, until the capacity has fallen to a share of the first
parameters:
  charge_current: ${cell.charge_current}
  discharge_current: ${cell.discharge_current}
  rest: 10 minutes
  cycles: {default: 100, description: The most that are run}
  retention: 80 %
log: every 10 s or ${5 mV * cell.series}
steps:
  - repeat: ${cycles}
    until: retention below ${retention}
    cycle: true
    steps:
      - include: charge-cccv
        with: {current: "${charge_current}"}
      - Rest for ${rest}
      - Discharge at ${discharge_current} until ${cell.cutoff_voltage}
      - Rest for ${rest}
