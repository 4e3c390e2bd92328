name: charge-cccv
description: Constant current, then constant voltage; the cell type's standard charge
parameters:
  current: ${cell.charge_current}
  voltage: ${cell.charge_voltage}
  end_current: ${cell.charge_end_current}
steps:
  - Charge at ${current} until ${voltage}
  - Hold at ${voltage} limited to ${current} until ${end_current}
