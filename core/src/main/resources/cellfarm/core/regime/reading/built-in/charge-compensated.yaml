name: charge-compensated
description: A current-limited charge to a voltage that follows the cell's temperature
chemistries: [lead-acid]
parameters:
  current: ${cell.charge_current}
  voltage: ${cell.charge_voltage}
  coefficient: ${-3 mV/K * cell.series}
  reference: 20 °C
  end_current: ${cell.charge_end_current}
steps:
  - Hold at ${voltage} with ${coefficient} from ${reference} limited to ${current} until ${end_current}
