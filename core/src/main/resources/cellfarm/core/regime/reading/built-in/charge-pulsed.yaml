name: charge-pulsed
description: Charge pulses with short rests between them, to a voltage
parameters:
  current: ${cell.charge_current}
  pulse: 1 s
  rest: 25 ms
  voltage: ${cell.charge_voltage}
steps:
  - Pulse charge at ${current} for ${pulse}, then rest for ${rest}, until ${voltage}
