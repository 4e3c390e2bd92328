name: gitt
description: Galvanostatic intermittent titration, down to empty and back to full
parameters:
  current: C/10
  pulse: 30 minutes
  rest: {default: 2 hours, description: The longest rest}
  settled: {default: "${1 mV/h * cell.series}", description: A rest ends early below this drift}
log: every 10 s or ${1 mV * cell.series}
steps:
  - include: charge-cccv
  - Rest for ${rest}
  - block: gitt-discharge
    until: below ${cell.cutoff_voltage}
    steps:
      - Discharge at ${current} for ${pulse} or until ${cell.cutoff_voltage}
      - Rest for ${rest} or until dV/dt below ${settled}
  - block: gitt-charge
    until: above ${cell.charge_voltage}
    steps:
      - Charge at ${current} for ${pulse} or until ${cell.charge_voltage}
      - Rest for ${rest} or until dV/dt below ${settled}
