name: charge-cv
description: Constant voltage, under a current limit, until the current has fallen
parameters:
  voltage: ${cell.charge_voltage}
  current_limit: ${cell.max_charge_current}
  end_current: ${cell.charge_end_current}
steps:
  - Hold at ${voltage} limited to ${current_limit} until ${end_current}
