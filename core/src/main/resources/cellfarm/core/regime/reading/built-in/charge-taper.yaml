name: charge-taper
description: A source behind a resistor, whose current falls as the cell fills
parameters:
  source: ${cell.charge_voltage * 1.05}
  resistance: ${cell.resistance * 15}
  current_limit: ${cell.charge_current}
  voltage: ${cell.charge_voltage}
steps:
  - Taper from ${source} through ${resistance} limited to ${current_limit} until ${voltage}
