name: charge-reflex
description: Charge pulses with a brief, strong discharge in each rest, to a voltage
parameters:
  current: ${cell.charge_current}
  pulse: 1 s
  discharge_current: ${current * 2.5}
  discharge_pulse: 5 ms
  rest: {default: 10 ms, description: Before the discharge and after it}
  voltage: ${cell.charge_voltage}
steps:
  - pulses:
      - Charge at ${current} for ${pulse}
      - Rest for ${rest}
      - Discharge at ${discharge_current} for ${discharge_pulse}
      - Rest for ${rest}
    until: ${voltage}
