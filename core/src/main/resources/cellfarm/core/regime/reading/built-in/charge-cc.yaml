name: charge-cc
description: Constant current, to a voltage
parameters:
  current: ${cell.charge_current}
  voltage: ${cell.charge_voltage}
steps:
  - Charge at ${current} until ${voltage}
