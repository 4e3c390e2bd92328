name: charge-iui
description: Constant current, constant voltage, then a small constant current to finish
chemistries: [lead-acid]
parameters:
  current: ${cell.charge_current}
  voltage: ${2.4 V * cell.series}
  finish_current: C/50
  finish_time: 3 hours
  finish_voltage: {default: "${2.6 V * cell.series}", description: The finish ends early here}
steps:
  - include: charge-cccv
    with: {current: "${current}", voltage: "${voltage}", end_current: "${finish_current}"}
  - Charge at ${finish_current} for ${finish_time} or until ${finish_voltage}
