name: hppc
description: Discharge and charge pulses at every 10 % of the capacity, for resistance and pulse power
parameters:
  discharge_pulse: 1C
  charge_pulse: 0.75C
  pulse_time: 10 s
  current: {default: "${cell.discharge_current}", description: From one level to the next}
  step: {default: 10 %, description: Of the rated capacity}
  levels: 9
  rest: 1 hour
steps:
  - include: charge-cccv
  - Rest for ${rest} (10 second period)
  - block: hppc
    repeat: ${levels}
    until: below ${cell.cutoff_voltage}
    cycle: false
    steps:
      - Discharge at ${current} until ${step} of capacity or ${cell.cutoff_voltage}
      - Rest for ${rest} (10 second period)
      - Discharge at ${discharge_pulse} for ${pulse_time} or until ${cell.cutoff_voltage}
      - Rest for 40 s
      - Charge at ${charge_pulse} for ${pulse_time} or until ${cell.charge_voltage}
      - Rest for 40 s
