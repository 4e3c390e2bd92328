name: charge-trickle
description: A small constant current that makes up for self-discharge
chemistries: [nickel, lead-acid]
parameters:
  current: C/100
  time: 24 hours
  voltage: {default: "${cell.max_voltage * 0.97}", description: It ends early here}
log: every 1 minute or ${2 mV * cell.series}
steps:
  - Trickle at ${current} for ${time} or until ${voltage}
