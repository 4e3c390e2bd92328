name: charge-float
description: Keeps a battery full at a low voltage that follows its temperature
chemistries: [lead-acid]
parameters:
  voltage: ${2.275 V * cell.series}
  coefficient: ${-3 mV/K * cell.series}
  reference: 20 °C
  current_limit: ${cell.charge_current}
  time: 24 hours
log: every 1 minute or ${2 mV * cell.series} or C/200
steps:
  - Float at ${voltage} with ${coefficient} from ${reference} limited to ${current_limit} for ${time}
